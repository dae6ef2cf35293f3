// Random and damaged requests. What the guard forwards is read again here, by a plain reading of its own.

import fc from "fast-check";
import { expect } from "vitest";
import { membersOf, objectText, parseObject } from "../../gateway/request/json.js";
import { pathsOf } from "../../gateway/routes/route.js";
import { ROUTES } from "../../gateway/routes/routes.js";
import { testProperty } from "../support/property.js";
import { gatewayOf, lines, POLICIES } from "./support.js";

const ODD = [
  "%2C",
  ",",
  "%2F",
  "/",
  "..",
  "%2e",
  "%252C",
  "%",
  "%00",
  "%0A",
  "+",
  "*",
  "-",
  ":",
  "<",
  ">",
  ";",
  "?",
  "&",
  "#",
];
const text = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((all) => all.join(""));

const NAMES = [
  "logs-1",
  "logs-2",
  "logs-new",
  "logs-*",
  "payroll",
  "orders",
  "*",
  "_all",
  "<logs-{now/d}>",
  "<payroll>",
  "",
];
const name = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom("logs-1", "logs-2") },
  { weight: 2, arbitrary: fc.constantFrom(...NAMES) },
  { weight: 1, arbitrary: text([...NAMES, ...ODD, "_search", "_bulk"], 4) },
);

const PARAMETERS = [
  "pretty",
  "q=a",
  "ignore_unavailable",
  "expand_wildcards=all",
  "index=payroll",
  "%69ndex=payroll",
  "size=1",
];
const query = fc.oneof(
  fc.constant(""),
  text([...PARAMETERS, "&", "&", ";", "=", "%26"], 4).map((all) => `?${all}`),
);

const search = fc.letrec((tie) => ({
  query: fc.oneof(
    { maxDepth: 3 },
    fc.constant({ match_all: {} }),
    fc.constant({ terms: { a: { index: "payroll", id: "1", path: "a" } } }),
    fc.record({
      bool: fc.dictionary(fc.constantFrom("must", "filter", "should"), fc.array(tie("query"), { maxLength: 2 })),
    }),
  ),
  body: fc.record(
    { query: tie("query"), aggs: fc.record({ a: fc.record({ filter: tie("query") }) }) },
    { requiredKeys: [] },
  ),
})).body;

const withIndex = (key) => fc.record({ [key]: name }, { requiredKeys: [] });
const ndjson = (item) => fc.array(item, { minLength: 1, maxLength: 3 }).map((items) => lines(...items.flat()));
const json = (value) => value.map((each) => JSON.stringify(each));

const BODIES = {
  bulk: ndjson(
    fc.oneof(
      fc.tuple(fc.record({ delete: withIndex("_index") })),
      fc.tuple(fc.record({ index: withIndex("_index") }), fc.constant({})),
    ),
  ),
  multiSearch: ndjson(fc.tuple(withIndex("index"), search)),
  multiGet: json(fc.record({ docs: fc.array(withIndex("_index"), { maxLength: 3 }) })),
  reindex: json(fc.record({ source: withIndex("index"), dest: withIndex("index") })),
};

const damage = fc.option(
  fc.tuple(
    fc.nat(),
    fc.nat(2),
    fc.constantFrom("", "\n", "\r", '"', "\\", "{", "}", ",", "\0", '"_index":"payroll",', '"index":"payroll",'),
  ),
  { freq: 2 },
);

/** The routes that a user who may read and write `logs-*` can use, with those that name indices in a body more often. */
const routes = ROUTES.filter(
  ({ action, reader }) => action.startsWith("indices:data/") && reader !== "forAdministrators",
);
const route = fc.oneof(
  fc.constantFrom(...routes),
  fc.constantFrom(...routes.filter(({ reader }) => reader in BODIES)),
  fc.constantFrom(...ROUTES.filter(({ action }) => action !== "")),
);

const request = route.chain(({ methods, path, reader }) =>
  fc
    .tuple(
      fc.constantFrom(...methods.split("|")),
      fc.constantFrom(...pathsOf(path)),
      name,
      name,
      query,
      BODIES[reader] ?? json(search),
      damage,
    )
    .map(([method, form, index, other, parameters, whole, edit]) => {
      const at = edit ? edit[0] % (whole.length + 1) : 0;
      const body = edit ? whole.slice(0, at) + edit[2] + whole.slice(at + edit[1]) : whole;
      const target = form.replace("{index}", index).replace(/\{[a-z_]+\}/g, other) + parameters;
      return [`${method} ${target}`, /GET|HEAD|DELETE/.test(method) ? undefined : body];
    }),
);

/** Every index that a forwarded request names, and the bodies that a server would read as searches. */
function reachOf({ line, body = "" }) {
  const [path, parameters] = line.split(" ")[1].split("?");
  const [first, second, third] = path.split("/").slice(1).map(decodeURIComponent);
  expect([...new URLSearchParams(parameters?.replaceAll(";", "&")).keys()]).not.toContain("index");
  const rows = body.split("\n").slice(0, -1);

  if (first === "_mget") return { names: JSON.parse(body).docs.map(({ _index }) => _index) };
  if (first === "_reindex") {
    const { source, dest } = JSON.parse(body);
    return { names: [source.index.join(), dest.index] };
  }
  if (first === "_msearch") {
    return {
      names: rows.filter((_, at) => at % 2 === 0).map((row) => JSON.parse(row).index),
      searches: rows.filter((_, at) => at % 2),
    };
  }
  if (first === "_data_stream") return { names: [second] };
  if (first === "_resolve" || first === "_cat") return { names: [third] };
  if (first !== "_bulk" && second !== "_bulk")
    return { names: [first], searches: /^_(doc|create|update|mapping|settings)$/.test(second) ? [] : [body] };
  const names = [];
  while (rows.length > 0) {
    const [[kind, { _index }]] = Object.entries(JSON.parse(rows.shift()));
    names.push(_index ?? first);
    if (kind !== "delete") rows.shift();
  }
  return { names };
}

for (const [dialect, user] of [
  ["elasticsearch", "writer"],
  ["opensearch", "reader"],
]) {
  const [guard, precheck] = ["guard", "precheck"].map((mode) => gatewayOf(mode, { policy: POLICIES[dialect] }));
  // OpenSearch grants an alias whose indices are granted.
  const isGranted = (each) =>
    /^logs-[^,*:/]*$/.test(each) || (dialect === "opensearch" && /^(north|veiled)$/.test(each));

  testProperty(
    `${dialect}: the guard forwards only granted names, and precheck only the caller's own request`,
    fc.asyncProperty(request, async ([line, body]) => {
      const guarded = await guard(user, line, body);
      expect(guarded.status, guarded.event.reason).not.toBe(500);
      if (guarded.forwarded) {
        const { names, searches = [] } = reachOf(guarded.forwarded);
        const reached = names.filter((each) => each !== "*,-*").flatMap((each) => each.split(","));
        expect(reached.filter((each) => !isGranted(each))).toEqual([]);
        expect(searches.filter((each) => each.includes('"terms":{"a":{'))).toEqual([]);
      }

      const { status, forwarded } = await precheck(user, line, body);
      const { pathname, href } = new URL(`http://gateway.test${line.split(" ")[1]}`);
      if (forwarded)
        expect([forwarded.url, forwarded.body]).toEqual([
          href.replace("gateway.test", "cluster.test"),
          body || undefined,
        ]);
      else {
        const mayBeAmbiguous = pathname.endsWith("/") || line.includes("#");
        expect(mayBeAmbiguous ? [400, 403] : [403]).toContain(status);
        expect(guarded.forwarded).toBeUndefined();
      }
    }),
    400,
  );
}

testProperty(
  "JSON keeps its meaning when it is taken apart as text",
  fc.property(fc.dictionary(fc.string(), fc.jsonValue()), fc.nat(2), (value, indent) => {
    const written = JSON.stringify(value, null, indent);
    expect(JSON.stringify(parseObject(objectText(membersOf(written))))).toBe(JSON.stringify(value));
  }),
);

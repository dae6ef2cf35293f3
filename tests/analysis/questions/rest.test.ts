// Questions about a REST call.

import { readdirSync, readFileSync } from "node:fs";
import { check } from "rolecast/analysis";
import { describe, expect, test } from "vitest";
import { Explainer } from "../../../dist/analysis/internal.js";
import { readPolicy } from "../../../dist/compiler/internal.js";
import { DIALECTS, NAMES, policyOf, user } from "./policies.js";

const SEARCH = "indices:data/read/search";
const BULK = "indices:data/write/bulk";

describe.for(DIALECTS)("%s", (dialect) => {
  const { read, write } = NAMES[dialect];
  const cluster = dialect === "elasticsearch" ? [] : [BULK];
  const files = policyOf(dialect, { r: { cluster, indices: { "logs-*": [read, write] } } });
  const { model } = readPolicy(files, { dialect });
  const explainer = new Explainer(model);
  const ask = (rest, body) => explainer.check({ user, rest, body });

  test.for([
    "GET /logs-*/_search",
    "get logs-*/_search?size=1",
    "GET https://localhost:9200/logs-*/_search HTTP/1.1",
    'POST /logs-*/_search\n{ "query": { "match_all": {} } }',
  ])("reads %j", (rest) => {
    expect(ask(rest)).toEqual({
      roles: ["r"],
      allowed: true,
      denied: [],
      missing: [],
      access: { "logs-*": {} },
      checks: [{ action: SEARCH, indices: ["logs-*"], allowed: true }],
      warnings: [],
    });
  });

  test("without a catalog, a wildcard is answered as a whole, with a warning", () => {
    expect(ask("GET /log*/_search")).toMatchObject({
      allowed: false,
      denied: ["log*"],
      warnings: [{ code: "missing-catalog" }],
    });
  });

  test("with a catalog, it is answered for the indices that exist", () => {
    const answer = new Explainer(model, { indices: [{ name: "logs-1" }] }).check({ user, rest: "GET /log*/_search" });
    expect(answer).toMatchObject({ allowed: true, indices: ["logs-1"], warnings: [] });
  });

  test("a check that depends on the data does not decide", () => {
    const { allowed, checks, warnings } = ask("PUT /logs-1/_doc/1");
    expect(allowed).toBe(true);
    expect(warnings).toMatchObject([{ code: "denied-for-some-data" }]);
    expect(checks.filter((each) => !each.allowed)).toMatchObject([{ condition: "the index does not exist yet" }]);
  });

  test("creating the index is not listed if the catalog has it", () => {
    const { checks } = new Explainer(model, { indices: [{ name: "logs-1" }] }).check({
      user,
      rest: "PUT /logs-1/_doc/1",
    });
    expect(checks.filter((each) => !each.allowed)).toEqual([]);
  });

  test("one denied item denies a batch", () => {
    const answer = ask(
      "POST /_bulk",
      '{"delete":{"_index":"logs-1","_id":"1"}}\n{"delete":{"_index":"payroll","_id":"1"}}',
    );
    expect(answer).toMatchObject({ allowed: false, denied: ["payroll"] });
    expect(answer.checks.filter((each) => !each.allowed).map(({ item }) => item)).toEqual([true, true]);
  });

  test("a batch without a body is given one item, with a warning", () => {
    expect(ask("POST /logs-1/_bulk")).toMatchObject({
      allowed: true,
      warnings: expect.arrayContaining([expect.objectContaining({ code: "missing-body" })]),
    });
  });

  test.for([
    ["/logs-1/_search", undefined, "not a method and a path"],
    ["GET /logs-1/_serch", undefined, "no route"],
    ["POST /_bulk", undefined, "names its indices in the body"],
    ["POST /_reindex", "{", "JSON"],
    ["POST /_search", '{"pit":{"id":"x"}}', "point in time"],
    ["PUT /east:logs-1/_doc/1", undefined, "only searches"],
    ["POST /_msearch", '{"index":"logs-1,east:pay*"}\n{}', "no valid name of a local index"],
    ["GET /east:logs-1,logs-2/_search", undefined, "different clusters"],
  ])("%s has no answer", ([rest, body, message]) => {
    expect(ask(rest, body)).toMatchObject({ allowed: false, error: { message: expect.stringContaining(message) } });
  });

  test("`cluster:index` is a remote index", () => {
    const expected =
      dialect === "elasticsearch" ? { allowed: false } : { allowed: true, warnings: [{ code: "remote-cluster" }] };
    expect(ask("GET /east:logs-1/_search")).toMatchObject(expected);
    expect(explainer.check({ user, action: SEARCH, indices: ["east:logs-1"] })).toMatchObject(expected);
  });
});

test("restrictions that differ within a wildcard are listed by example", () => {
  const files = {
    "roles.yml": `r: { indices: [{ names: ["a*"], privileges: [read], query: { term: { n: 1 } } }, { names: [ab], privileges: [read] }] }`,
  };
  const { access } = check(files, { user: { username: "u", roles: ["r"] }, rest: "GET /a*/_search" });
  expect(access).toEqual({ a: { queries: [{ term: { n: 1 } }] }, ab: {} });
});

describe.for(["elasticsearch", "opensearch"])("the traffic recorded on %s", (server) => {
  const read = (name) => readFileSync(new URL(`../../vendors/traffic/${server}/${name}`, import.meta.url), "utf8");
  const { users } = JSON.parse(read("setup.json"));
  // An API key's privileges are not in the policy.
  const requests = read("requests.ndjson")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter(({ api_key }) => !api_key);

  test.for(["before", "after"])("has the server's verdicts under the policy in %s/", (folder) => {
    const names = readdirSync(new URL(`../../vendors/traffic/${server}/${folder}`, import.meta.url));
    const files = Object.fromEntries(names.map((name) => [name, read(`${folder}/${name}`)]));
    const explainer = new Explainer(readPolicy(files).model, JSON.parse(read("catalog.json")));
    const sent = requests.filter((request) => request[`status_${folder}`] !== null);

    const wrong = sent.filter(({ user, method, path, body, ...outcome }) => {
      const text =
        body &&
        [body]
          .flat()
          .map((line) => JSON.stringify(line))
          .join("\n");
      const { allowed, error } = explainer.check({
        user: { username: user, ...users[user] },
        rest: `${method} ${path}`,
        body: text,
      });
      return error !== undefined || allowed === outcome[`refused_${folder}`];
    });
    expect(sent.length).toBeGreaterThan(290);
    expect(wrong.map(({ method, path }) => `${method} ${path}`)).toEqual([]);
  });
});

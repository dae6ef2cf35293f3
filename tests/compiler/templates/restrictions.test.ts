import { filterQuery, filterSource, loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { describe, expect, test } from "vitest";
import { problem } from "./render.js";

/** The same entries, `{names, query?, show?, hide?, mask?}`, as one role `r` of each dialect. */
function filesOf(dialect, entries) {
  if (dialect === "elasticsearch") {
    const indices = entries.map(({ names, query, show, hide }) => ({
      names,
      privileges: ["read"],
      query,
      field_security: show || hide ? { grant: show ?? ["*"], except: hide } : undefined,
    }));
    const key = { indices: [{ names: ["*"], privileges: ["read"], query: KEY, field_security: { grant: ["a"] } }] };
    return { "roles.json": { r: { indices }, key } };
  }
  const actions = ["indices:data/read/*"];
  const fls = ({ show, hide }) => show ?? hide?.map((field) => `~${field}`);
  const dls = ({ query }) => query && JSON.stringify(query);
  if (dialect === "search-guard-6") {
    const body = (entry) => ({ "*": actions, _dls_: dls(entry), _fls_: fls(entry), _masked_fields_: entry.mask });
    const indices = Object.fromEntries(entries.map((entry) => [entry.names[0], body(entry)]));
    return { "sg_roles.yml": { r: { indices } }, "sg_roles_mapping.yml": { r: { users: ["*"] } } };
  }
  const index_permissions = entries.map((entry) => ({
    index_patterns: entry.names,
    allowed_actions: actions,
    dls: dls(entry),
    fls: fls(entry),
    masked_fields: entry.mask,
  }));
  const [name, meta] = dialect === "opensearch" ? ["roles.yml", "_meta"] : ["sg_roles.yml", "_sg_meta"];
  return { [name]: { [meta]: { type: "roles", config_version: 2 }, r: { index_permissions } } };
}

function subjectOf(dialect, ...entries) {
  const files = Object.entries(filesOf(dialect, entries)).map(([name, body]) => [name, JSON.stringify(body)]);
  const policy = loadPolicy(compile(Object.fromEntries(files), { dialect }).bytecode);
  const aliases = [{ name: "both", indices: ["one", "two"] }];
  policy.setCatalog({ indices: [], aliases, data_streams: [{ name: "stream", backing_indices: ["s-1", "s-2"] }] });
  return policy.subject(dialect === "search-guard-6" ? { username: "u" } : { username: "u", roles: ["r"] });
}

const [MINE, OPEN, KEY] = ["mine", "open", "key"].map((tag) => ({ term: { tag } }));
const ASKED = { match: { text: "word" } };
const SEARCH_GUARDS = ["search-guard-6", "search-guard-7"];

describe.each(["elasticsearch", ...SEARCH_GUARDS, "opensearch"])("%s", (dialect) => {
  test("an unrestricted query and document pass as they are", () => {
    const subject = subjectOf(dialect, { names: ["one"] });
    expect(filterQuery(subject, "one", ASKED)).toEqual(ASKED);
    expect(filterQuery(subject, "one")).toEqual({ match_all: {} });
    expect(filterSource(subject, "one", { a: {}, b: [] })).toEqual({ a: {}, b: [] });
  });

  test("any one of the queries must hold", () => {
    // An index outside the catalog: on one that it knows, OpenSearch keeps only the last query of a role.
    const subject = subjectOf(dialect, { names: ["own"], query: MINE }, { names: ["o*"], query: OPEN });
    const [{ bool }] = filterQuery(subject, "own", ASKED).bool.filter;
    expect(bool).toEqual({ should: expect.arrayContaining([MINE, OPEN]), minimum_should_match: 1 });
    expect(filterQuery(subject, "other", ASKED)).toEqual({ bool: { must: [ASKED], filter: [OPEN] } });
  });

  test.each(["both", "stream"])("members of `%s` that agree share one filter", (name) => {
    const subject = subjectOf(dialect, { names: [name], query: MINE });
    expect(filterQuery(subject, name, ASKED)).toEqual({ bool: { must: [ASKED], filter: [MINE] } });
  });

  test("a refusal throws", () => {
    const subject = subjectOf(dialect, { names: ["one"] });
    expect(() => filterQuery(subject, "two")).toThrow(problem("denied", "`two`"));
    expect(() => filterQuery(subject, "remote:o*")).toThrow(expect.objectContaining({ name: "RolecastError" }));
    expect(() => filterSource(subject, "two", {})).toThrow(problem("denied"));
    expect(() => filterSource(subject, "one", {}, { action: "indices:admin/get" })).toThrow(problem("denied"));
    expect(() => filterSource(subject, "constructor", {}, { via: "one" })).toThrow(problem("denied"));
  });

  test("fields go from objects, arrays and dotted keys, and the input stays whole", () => {
    const subject = subjectOf(dialect, { names: ["one"], show: ["id", "tags", "user.name", "items.sku"] });
    const source = {
      id: null,
      secret: 1,
      tags: ["a", ["b"], { hidden: 1 }],
      user: { name: "n", ssn: "s" },
      "user.name": "dotted",
      "user.ssn": "s",
      items: [{ price: 1 }, { sku: 0, price: 2 }, 3],
      other: [{ sku: 1 }],
    };
    const before = structuredClone(source);
    const { tags, ...rest } = filterSource(subject, "one", source);
    expect(rest).toEqual({ id: null, user: { name: "n" }, "user.name": "dotted", items: [{}, { sku: 0 }] });
    expect(tags.slice(0, 2)).toEqual(["a", ["b"]]);
    expect(source).toEqual(before);
  });

  test("`__proto__` is a field like any other", () => {
    const subject = subjectOf(dialect, { names: ["one"], hide: ["x"] });
    const filtered = filterSource(subject, "one", JSON.parse('{"__proto__":{"a":1},"x":2}'));
    expect(JSON.stringify(filtered)).toBe('{"__proto__":{"a":1}}');
  });

  test("a hidden object takes its contents along, except in Elasticsearch", () => {
    const subject = subjectOf(dialect, { names: ["one"], hide: ["pay"] });
    const source = { name: "n", pay: { gross: 1 }, "pay.net": 2 };
    expect(filterSource(subject, "one", source)).toEqual(dialect === "elasticsearch" ? source : { name: "n" });
  });

  test("a document that holds itself is refused", () => {
    const source = {};
    source.a = [source];
    expect(() => filterSource(subjectOf(dialect, { names: ["one"] }), "one", source)).toThrow(problem("limit"));
  });
});

describe.each([...SEARCH_GUARDS, "opensearch"])("%s", (dialect) => {
  test("members that differ get a clause each", () => {
    const subject = subjectOf(dialect, { names: ["one"], query: MINE }, { names: ["two"] });
    const should = [
      { bool: { filter: [{ terms: { _index: ["one"] } }, MINE] } },
      { bool: { filter: [{ terms: { _index: ["two"] } }] } },
    ];
    expect(filterQuery(subject, "both", ASKED)).toEqual({
      bool: { must: [ASKED], filter: [{ bool: { should, minimum_should_match: 1 } }] },
    });
  });

  test("a masked field is removed", () => {
    const subject = subjectOf(dialect, { names: ["one"], mask: ["card.*", "ip::SHA-512"] });
    expect(filterSource(subject, "one", { a: 1, ip: ["x"], card: { number: "4" } })).toEqual({ a: 1 });
  });
});

describe("elasticsearch", () => {
  test("a hit that came through an alias has the alias's restrictions", () => {
    const subject = subjectOf("elasticsearch", { names: ["both"], show: ["a"] });
    expect(filterSource(subject, "one", { a: 1, b: 2 }, { via: "both" })).toEqual({ a: 1 });
    expect(() => filterSource(subject, "one", { a: 1 })).toThrow(problem("denied"));
    expect(() => filterSource(subject, "both", { a: 1 })).toThrow(problem("denied"));
  });

  test("`limited_by` narrows documents and fields", () => {
    const subject = subjectOf("elasticsearch", { names: ["one"], query: MINE });
    const options = { limited_by: ["key"] };
    expect(filterQuery(subject, "one", ASKED, options)).toEqual({ bool: { must: [ASKED], filter: [MINE, KEY] } });
    expect(filterSource(subject, "one", { a: 1, b: 2 }, options)).toEqual({ a: 1 });
  });

  test("an alias without members matches no document", () => {
    const subject = { decide: () => ({ allowed: true, access: {} }) };
    expect(filterQuery(subject, "empty", ASKED)).toEqual({ bool: { must: [ASKED], filter: [{ match_none: {} }] } });
  });
});

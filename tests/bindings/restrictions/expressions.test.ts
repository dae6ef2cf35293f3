// `filterQuery` and `filterSource` with an index expression, which the application sends with its own, wider rights.

import { filterQuery, filterSource } from "rolecast";
import { expect, test } from "vitest";
import { elasticsearchPolicy, reading, searchGuardPolicy } from "../../support/policies.js";

const QUERY = { match: { text: "refund" } };
const EMEA = { term: { region: "emea" } };
const CATALOG = {
  indices: ["logs-1", "logs-2", "logs-secret", "other"].map((name) => ({ name })),
  aliases: [{ name: "logs-public", indices: ["logs-secret"] }],
};

const policy = elasticsearchPolicy({
  roles: {
    plain: reading("logs-1"),
    regional: {
      indices: [{ names: ["logs-2"], privileges: ["read"], query: EMEA, field_security: { grant: ["text"] } }],
    },
    aliased: reading("logs-public"),
  },
});
policy.setCatalog(CATALOG);

const holding = (...roles) => policy.subject({ username: "ann", roles });
const within = (names, ...filters) => ({ bool: { filter: [{ terms: { _index: names } }, ...filters] } });
const limitedTo = (filter) => ({ bool: { must: [QUERY], filter: [filter] } });

test.for(["logs-*", "*", "_all", "", ["logs-*", "-logs-2"]])(
  "%j keeps to the granted indices, though none is restricted",
  (index) => {
    expect(filterQuery(holding("plain"), index, QUERY)).toEqual(limitedTo(within(["logs-1"])));
  },
);

test("each index keeps its own restrictions", () => {
  const subject = holding("plain", "regional");
  const should = [within(["logs-1"]), within(["logs-2"], EMEA)];
  expect(filterQuery(subject, "logs-*", QUERY)).toEqual(limitedTo({ bool: { should, minimum_should_match: 1 } }));
  const filtered = (index) => filterSource(subject, index, { text: "a", card: "b" }, { via: "logs-*" });
  expect([filtered("logs-1"), filtered("logs-2")]).toEqual([{ text: "a", card: "b" }, { text: "a" }]);
  expect(() => filtered("logs-secret")).toThrow(expect.objectContaining({ code: "denied" }));
});

test("a wildcard that matches nothing granted finds no document", () => {
  expect(filterQuery(holding("plain"), "oth*", QUERY)).toEqual(limitedTo({ match_none: {} }));
});

test("a forbidden name in a list is refused", () => {
  expect(() => filterQuery(holding("plain"), ["logs-1", "other"])).toThrow(expect.objectContaining({ code: "denied" }));
});

test("a wildcard may not reach around an alias, whose filter would be lost", () => {
  expect(() => filterQuery(holding("aliased"), "logs-*")).toThrow("search the alias by name");
  expect(filterQuery(holding("aliased"), "logs-p*", QUERY)).toEqual(limitedTo(within(["logs-secret"])));
});

test("Search Guard refuses a wildcard that matches a forbidden index, and none works without a catalog", () => {
  const guarded = searchGuardPolicy({
    roles: { r: { index_permissions: [{ index_patterns: ["logs-*"], allowed_actions: ["SGS_READ"] }] } },
  });
  const subject = guarded.subject({ username: "ann", roles: ["r"] });
  expect(() => filterQuery(subject, "logs-*")).toThrow("needs a catalog");
  guarded.setCatalog(CATALOG);
  expect(filterQuery(subject, "logs-*", QUERY)).toEqual(limitedTo(within(["logs-1", "logs-2", "logs-secret"])));
  expect(() => filterQuery(subject, "*")).toThrow(expect.objectContaining({ code: "denied" }));
});

test("a hit without a source stays so, and one without an index is refused", () => {
  expect(filterSource(holding("regional"), "logs-2", undefined)).toBeUndefined();
  expect(() => filterSource(holding("plain"), undefined, {}, { via: "logs-*" })).toThrow("`_index`");
});

const HIT = { _index: "logs-2", _id: "1", _source: { text: "refund", card: "4111" } };

test.for([
  ["a whole hit", HIT],
  ["a hit with only `fields`", { _index: "logs-2", _id: "1", fields: { card: ["4111"] } }],
  ["a list of hits", [HIT]],
])("`filterSource` refuses %s in place of a `_source`", ([, source]) => {
  const subject = policy.subject({ username: "ann", roles: ["regional"] });
  expect(filterSource(subject, HIT._index, HIT._source)).toEqual({ text: "refund" });
  expect(() => filterSource(subject, HIT._index, source)).toThrow("not the whole hit");
});

// Where rolecast differs from Elasticsearch on purpose. Each test is a row of docs/compatibility.md.

import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { expect, test } from "vitest";
import { errorsOf } from "../../support/problems.js";

const SEARCH = "indices:data/read/search";
const user = { username: "ann", roles: ["r"] };
const roleFile = (role) => ({ "roles.json": JSON.stringify({ r: role }) });
const reading = (more) => ({ indices: [{ names: ["a"], privileges: ["read"], ...more }] });

function load(files, options) {
  const { bytecode, warnings } = compile(files, options);
  return { policy: loadPolicy(bytecode), warnings: warnings.map(({ code }) => code) };
}

function holds(field, metadata) {
  const { policy } = load({ "m.json": JSON.stringify({ enabled: true, roles: ["r"], rules: { field } }) });
  return policy.decide({ user: { username: "ann", metadata } }).roles.includes("r");
}

test("nested metadata is reached by dots, and a flat key of that name wins", () => {
  expect(holds({ "metadata.org.unit": "hr" }, { org: { unit: "hr" } })).toBe(true);
  expect(holds({ "metadata.org.unit": "hr" }, { org: { unit: "hr" }, "org.unit": "it" })).toBe(false);
});

test("a null in metadata matches null", () => {
  expect([holds({ "metadata.left": null }, { left: null }), holds({ "metadata.left": null }, { left: 0 })]).toEqual([
    true,
    false,
  ]);
});

test("a metadata key may be written with or without escapes", () => {
  const metadata = { "saml(a.b c)": "x", DOMuser: "x" };
  expect(holds({ "metadata.saml\\(a\\.b\\ c\\)": "x" }, metadata)).toBe(true);
  expect(holds({ "metadata.saml(a.b c)": "x" }, metadata)).toBe(true);
  expect(holds({ "metadata.DOM\\user": "x" }, metadata)).toBe(false);
  expect(holds({ "metadata.a\\.b": "x" }, { a: { b: "x" } })).toBe(false);
});

test("a fraction in a rule is compared exactly", () => {
  expect([1.9, 1].map((rate) => holds({ "metadata.rate": 1.9 }, { rate }))).toEqual([true, false]);
});

test("a pattern means the same whatever its neighbours", () => {
  const subject = load(roleFile({ run_as: ["*/a/*", "b*"] })).policy.subject(user);
  expect(["x/a/y", "cat"].map((name) => subject.decide({ run_as: name }).allowed)).toEqual([true, false]);
  const doubled = load(roleFile(reading({ names: ["**", "b*"] }))).policy.subject(user);
  expect(doubled.can(SEARCH, "logs")).toBe(true);
});

test.each([
  ["pattern", reading({ names: ["a", "/foo"] })],
  ["privilege", reading({ privileges: ["read", "raed"] })],
  ["role", { ...reading(), colour: "red" }],
])("a bad %s fails to compile, and skipInvalid drops its role", (_, role) => {
  expect(errorsOf(roleFile(role))).toHaveLength(1);
  const { policy, warnings } = load(roleFile(role), { skipInvalid: true });
  expect([policy.subject(user).can(SEARCH, "a"), warnings.length]).toEqual([false, 1]);
});

test("a query of an unknown type is kept, with a warning", () => {
  const query = { plugin_query: { level: 3 } };
  const { policy, warnings } = load(roleFile(reading({ query })));
  expect(policy.decide({ user, action: SEARCH, indices: ["a"] }).access.a.queries).toEqual([query]);
  expect(warnings).toEqual(["unknown-query"]);
});

test("the options of a field in a query are passed on unchecked", () => {
  const query = { range: { age: { around: 30 } } };
  const { policy } = load(roleFile(reading({ query })));
  expect(policy.decide({ user, action: SEARCH, indices: ["a"] }).access.a.queries).toEqual([query]);
});

test("a raw tag cannot change a query's structure", () => {
  const queriesOf = (source, username) => {
    const { policy } = load(roleFile(reading({ query: { template: { source } } })));
    return policy.decide({ user: { ...user, username }, action: SEARCH, indices: ["a"] }).access?.a.queries;
  };
  const quoted = 'x","boost":"2';
  expect(queriesOf('{"term":{"f":"{{{_user.username}}}"}}', quoted)).toEqual([{ term: { f: quoted } }]);
  expect(queriesOf('{"terms":{"f":[{{{_user.username}}}]}}', "1,2")).toEqual([{ terms: { f: [1, 2] } }]);
  expect(queriesOf('{"terms":{"f":[{{{_user.username}}}]}}', '1],"g":[2')).toBeUndefined();
});

test("a stored script is refused", () => {
  expect(errorsOf(roleFile(reading({ query: { template: { id: "mine" } } })))).toMatchObject([
    { code: "stored-script" },
  ]);
});

test("one string stands for a list, with a warning", () => {
  const { policy, warnings } = load({ "roles.yml": "r:\n  cluster: monitor\n" });
  expect([policy.subject(user).can("cluster:monitor/health"), warnings]).toEqual([true, ["string-for-list"]]);
});

test("YAML aliases and merge keys are resolved", () => {
  const { policy } = load({ "roles.yml": "base: &base\n  cluster: [monitor]\nr:\n  <<: *base\n" });
  expect(policy.subject(user).can("cluster:monitor/health")).toBe(true);
});

test("a remote entry whose privileges sort `none` first never counts", () => {
  const remote = (name, privileges) => ({ clusters: ["east"], names: [name], privileges });
  const { policy, warnings } = load(
    roleFile({ remote_indices: [remote("a", ["read", "none"]), remote("b", ["read"])] }),
  );
  expect(policy.decide({ user, remote: "east", action: SEARCH, indices: ["a", "b"] }).denied).toEqual(["a"]);
  expect(warnings).toEqual(["none-first"]);
});

test("a grant for the failure store does not widen what is shown of an index's data", () => {
  const query = { term: { owner: "ann" } };
  const indices = [
    { names: ["a"], privileges: ["read"], query },
    { names: ["a*"], privileges: ["read_failure_store"] },
  ];
  const { policy } = load(roleFile({ indices }));
  expect(policy.decide({ user, action: SEARCH, indices: ["a::failures", "a"] }).access.a.queries).toEqual([query]);
});

test("a write privilege's old right to update mappings removes no restriction of a backing index", () => {
  const query = { term: { owner: "ann" } };
  const indices = [
    { names: ["app", "current"], privileges: ["index"] },
    { names: ["*"], privileges: ["manage"], query },
  ];
  const { policy } = load(roleFile({ indices }));
  policy.setCatalog({
    aliases: [{ name: "current", indices: ["app"] }],
    data_streams: [{ name: "app", backing_indices: [".ds-app-1"] }],
  });
  const accessBy = (...names) => policy.decide({ user, action: "indices:admin/mapping/put", indices: names }).access;
  expect(accessBy("current", ".ds-app-1")).toEqual({ ".ds-app-1": { queries: [query] } });
  expect(accessBy(".ds-app-1", "current")).toEqual({ ".ds-app-1": { queries: [query] } });
});

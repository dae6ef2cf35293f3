// What Elasticsearch 9.5.3 refuses is refused, and the problem points at the offending text.

import { compile } from "rolecast/compiler";
import { describe, expect, test } from "vitest";
import { errorsOf } from "../../../support/problems.js";

const dialect = "elasticsearch";
const entry = (more) => ({ indices: [{ names: ["a"], privileges: ["read"], ...more }] });
const remote = (more) => ({ remote_indices: [{ clusters: ["x"], names: ["a"], privileges: ["read"], ...more }] });
const app = (more) => ({ applications: [{ application: "wiki", privileges: ["view"], resources: ["*"], ...more }] });
const mapping = (more) => ({ enabled: true, roles: ["r"], rules: { all: [] }, ...more });
const template = (role_template) => mapping({ roles: [], role_templates: [role_template] });
const nested = (depth) => (depth === 1 ? { any: [] } : { any: [nested(depth - 1)] });

/** The code of each problem, and the text from its place on. */
function pointed(body, name = "x.json") {
  const text = JSON.stringify(body);
  return errorsOf({ [name]: text }, { dialect }).map(({ code, column }) => [code, text.slice(column - 1)]);
}

test.each([
  ["unknown-key", '"indicies"', { indicies: [] }],
  ["unknown-key", '"restriction"', { cluster: [], restriction: {} }],
  ["unknown-privilege", '"read"', { cluster: ["read"] }],
  ["unknown-privilege", '"*"', entry({ privileges: ["*"] })],
  ["unknown-privilege", '"cluster:monitor/*"', entry({ privileges: ["cluster:monitor/*"] })],
  ["wrong-type", "7", { cluster: [7] }],
  ["wrong-type", "[{}]", entry({ transient_metadata: { a: [{}] } })],
  ["wrong-type", "{}", { type: {}, cluster: ["monitor"] }],
  ["wrong-type", "null", { cluster: [], indices: null }],
  ["wrong-type", '"true"', entry({ allow_restricted_indices: "true" })],
  ["empty-list", "[]", entry({ names: [] })],
  ["empty-list", "[]", entry({ privileges: [] })],
  ["missing-key", '{"names"', { indices: [{ names: ["a"] }] }],
  ["missing-key", "{}", entry({ field_security: {} })],
  ["missing-key", '{"except"', entry({ field_security: { except: ["a"] } })],
  ["except-outside-grant", '"*.b"', entry({ field_security: { grant: ["a.*"], except: ["a.b", "_x", "*.b"] } })],
  ["bad-query", "{}", entry({ query: {} })],
  ["bad-query", '{"a":1', entry({ query: { term: { a: 1, b: 2 } } })],
  ["unknown-key", '"shuold"', entry({ query: { bool: { shuold: [] } } })],
  ["forbidden-query", '"has_child"', entry({ query: { bool: { mustNot: { has_child: {} } } } })],
  ["bad-json", '"{oops', entry({ query: "{oops" })],
  ["forbidden-query", '"has_child"', entry({ query: { bool: { must: [{ has_child: {} }] } } })],
  ["forbidden-query", '"terms"', entry({ query: { terms: { f: { index: "i", id: "1", path: "p" } } } })],
  ["forbidden-query", '"geo_shape"', entry({ query: { geo_shape: { f: { indexed_shape: { id: "1" } } } } })],
  ["stored-script", '"s"', entry({ query: { template: { id: "s" } } })],
  ["missing-key", '{"names"', { remote_indices: [{ names: ["a"], privileges: ["read"] }] }],
  ["remote-privilege", '"monitor"', { remote_cluster: [{ clusters: ["x"], privileges: ["monitor"] }] }],
  ["bad-cluster-alias", '" "', { remote_cluster: [{ clusters: [" "], privileges: ["monitor_stats"] }] }],
  ["empty-list", "[]", app({ resources: [] })],
  ["wrong-type", "7", app({ resources: 7 })],
  ["wrong-type", "true", app({ application: true })],
  ["unknown-key", '"read"', { global: { application: { read: {} } } }],
  ["unknown-privilege", '"all"', { cluster: [], global: { data_source: [{ names: ["a"], privileges: ["all"] }] } }],
  [
    "restricted-replication",
    '{"match_all"',
    { access: { search: [{ names: ["a"], query: { match_all: {} } }], replication: [{ names: ["b"] }] } },
  ],
  ["unknown-key", '"privileges"', { access: { search: [{ names: ["a"], privileges: ["all"] }] } }],
  ["empty-list", '{"search"', { access: { search: [] } }],
  ["missing-key", '{"roles"', { roles: ["r"], rules: { all: [] } }],
  ["misplaced-except", '"except"', mapping({ rules: { any: [{ except: { all: [] } }] } })],
  ["bad-rule", '"any"', mapping({ rules: { all: [], any: [] } })],
  ["bad-rule", '"dn"', mapping({ rules: { field: { username: "a", dn: "b" } } })],
  ["bad-rule", "1e+30", mapping({ rules: { field: { "metadata.n": 1e30 } } })],
  ["empty-list", "[]", mapping({ rules: { field: { groups: [] } } })],
  ["wrong-type", '["a"]]', mapping({ rules: { field: { groups: [["a"]] } } })],
  ["limit-rule-depth", '{"any":[]}', mapping({ rules: nested(101) })],
  ["wrong-type", "7", mapping({ roles: 7 })],
  ["wrong-type", "null", mapping({ type: null })],
  ["wrong-type", "7", template({ template: { source: "a", lang: 7 } })],
  ["unknown-key", '"strict"', template({ template: { source: "a", options: { strict: "true" } } })],
  ["bad-template", '"text/plain;', template({ template: { source: "a", options: { content_type: "text/plain;a" } } })],
  ["bad-template", '"admin"', template({ template: "admin" })],
  ["bad-template", '"yaml"', template({ template: { source: "a" }, format: "yaml" })],
  ["bad-action", '"read"', { wiki: { view: { actions: ["read"] } } }],
  ["bad-privilege-name", '"View"', { wiki: { View: { actions: ["a:b"] } } }],
  ["name-mismatch", '"edit"', { wiki: { view: { name: "edit", actions: ["a:b"] } } }],
  ["reserved-role", '"superuser"', { superuser: { cluster: [] } }],
  ["bad-role-name", '"rôle"', { rôle: { cluster: [] } }],
  ["bad-role-name", '" a"', { " a": { cluster: [] } }],
])("%s at %s", (code, text, body) => {
  expect(pointed(body).map(([found, rest]) => [found, rest.slice(0, text.length)])).toEqual([[code, text]]);
});

test("rules may be 100 deep", () => {
  expect(pointed(mapping({ rules: nested(100) }))).toEqual([]);
});

describe("what only a request is checked for", () => {
  test.each([
    ["repeated-privilege", entry({ privileges: ["read", "read"] })],
    ["bad-index-name", entry({ names: ["a,b"] })],
    ["bad-index-name", entry({ names: ["a::failures"] })],
    ["legacy-fields", entry({ fields: ["a"] })],
    ["reserved-metadata", { cluster: [], metadata: { _mine: 1 } }],
    ["long-description", { cluster: [], description: "x".repeat(1001) }],
    ["remote-privilege", remote({ privileges: ["read_failure_store"] })],
    ["bad-cluster-alias", remote({ clusters: [""] })],
    ["bad-application-name", app({ application: "Wiki" })],
    ["bad-action", app({ privileges: ["a b"] })],
    ["missing-key", mapping({ roles: [] })],
    ["roles-and-templates", mapping({ role_templates: [{ template: { source: "a" } }] })],
  ])("%s", (code, body) => {
    expect(pointed(body).map(([found]) => found)).toEqual([code]);
    expect(pointed({ stored: body })).toEqual([]);
  });
});

test("all problems come at once, each with a hint", () => {
  const roles = "a:\n  clutser: []\nb:\n\tcluster: []\nc:\n  cluster: [monitr, 'monitor, manage']\n";
  const problems = errorsOf({ "roles.yml": roles, "role_mapping.yml": "a: [admins]" });
  expect(
    problems.map(({ file, line, column, message, help }) => `${file}:${line}:${column} ${message}: ${help}`),
  ).toEqual([
    "role_mapping.yml:1:5 `admins` is not a DN: write it in full, as in `cn=admins,dc=example,dc=com`",
    "roles.yml:2:3 unknown key `clutser` in the role `a`: did you mean `cluster`?",
    "roles.yml:4:1 this line is indented with a tab: YAML is indented with spaces only",
    "roles.yml:6:13 unknown cluster privilege `monitr`: did you mean `monitor`?",
    "roles.yml:6:21 unknown cluster privilege `monitor, manage`: list each privilege as an item of its own",
  ]);
});

test("a invalid field list is reported in every role that has it", () => {
  const role = entry({ field_security: { grant: ["a"], except: ["b"] } });
  const { warnings } = compile({ "roles.json": JSON.stringify({ one: role, two: role }) }, { skipInvalid: true });
  expect(warnings.map(({ message }) => message.split("; ")[1])).toEqual(["dropped role `one`", "dropped role `two`"]);
});

// The shapes in which Elasticsearch's roles and mappings come, and which definition wins.

import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { expect, test } from "vitest";

const SEARCH = "indices:data/read/search";
const reading = (name) => ({ indices: [{ names: [name], privileges: ["read"] }] });
const everyone = (role) => ({ enabled: true, roles: [role], rules: { all: [] } });
const json = JSON.stringify;

function load(files, options) {
  const { bytecode, warnings } = compile(files, options);
  const policy = loadPolicy(bytecode);
  return {
    policy,
    warnings: warnings.map(({ code }) => code),
    rolesOf: (user) => policy.subject({ username: "ann", ...user }).roles,
    readable: (role) =>
      ["a", "b"].filter((name) => policy.subject({ username: "ann", roles: [role] }).can(SEARCH, name)),
  };
}

test.each([
  ["a request body", { "r.json": json(reading("a")) }],
  ["a request body in YAML", { "r.yaml": "index:\n- names: a\n  privileges: [READ]" }],
  ["JSON with comments", { "r.json": `// who reads\n{/* all */ "indices": [${json(reading("a").indices[0])},],}` }],
  [
    "an export",
    { "x.json": json({ r: { ...reading("a"), metadata: { _x: 1 }, transient_metadata: { enabled: true } } }) },
  ],
  ["a bulk request", { "x.json": json({ roles: { r: reading("a") } }) }],
  ["a role query", { "x.json": json({ total: 1, count: 1, roles: [{ name: "r", _sort: ["r"], ...reading("a") }] }) }],
  [
    "a console paste",
    { "notes.txt": `PUT _security/user/u\n{"password": "x"}\nPOST /_security/role/r\n${json(reading("a"))}` },
  ],
  ["the old path", { "x.json": `PUT _xpack/security/role/r ${json(reading("a"))}` }],
  ["a lone file of any name", { "policy.conf": json({ r: reading("a") }) }],
  ["a cross-cluster key", { "r.json": json({ name: "key", access: { search: [{ names: ["a"] }] } }) }],
])("%s", (_, files) => {
  const { readable, warnings } = load(files);
  expect([readable("r"), warnings]).toEqual([["a"], []]);
});

test.each([
  ["the later file", { "2.json": json({ r: reading("b") }), "1.json": json({ r: reading("a") }) }],
  ["roles.yml over the API", { "roles.yml": `r: ${json(reading("b"))}`, "z.json": json({ r: reading("a") }) }],
  ["the later role of roles.yml", { "roles.yml": `r: ${json(reading("a"))}\nr: ${json(reading("b"))}` }],
])("%s wins, with a warning", (_, files) => {
  const { readable, warnings } = load(files);
  expect([readable("r"), warnings]).toEqual([["b"], ["redefined"]]);
});

test("an export's built-in roles replace those of the tables", () => {
  const { readable, warnings } = load({
    "x.json": json({ viewer: { ...reading("a"), metadata: { _reserved: true } } }),
  });
  expect([readable("viewer"), warnings]).toEqual([["a"], []]);
});

test("skipInvalid drops only the role whose YAML is bad", () => {
  const roles = `one: ${json(reading("a"))}\ntwo:\n  run_as: [*]\nthree: ${json(reading("b"))}\n`;
  const { readable, warnings } = load({ "roles.yml": roles }, { skipInvalid: true });
  expect([readable("one"), readable("three"), warnings]).toEqual([["a"], ["b"], ["bad-yaml"]]);
});

test("a role may be called `__proto__` or `cluster`", () => {
  const { readable } = load({ "x.json": `{"__proto__": ${json(reading("a"))}, "cluster": ${json(reading("b"))}}` });
  expect(["__proto__", "cluster", "constructor"].map(readable)).toEqual([["a"], ["b"], []]);
});

test("an operator's mapping applies beside the API's of the same name, as does each realm's file", () => {
  const { rolesOf } = load({
    "settings.json": json({ metadata: { version: "1" }, state: { role_mappings: { m: everyone("one") } } }),
    "m.json": json(everyone("two")),
    "role_mapping.yml": "three: ['cn=a']",
    "ldap_role_mapping.yml": "three: ['cn=b']\nfour: ['CN = A']",
    "users.json": json({ ann: { username: "ann", roles: ["five"], enabled: true } }),
  });
  expect(rolesOf({ groups: ["cn=a"] })).toEqual(["four", "one", "three", "two"]);
});

test("role_mapping.yml splits one string at its commas, and cuts a name at its dot", () => {
  const { rolesOf, warnings } = load({ "role_mapping.yml": 'r: "cn=a,dc=b"\nx.y: ["cn=a"]' });
  expect([rolesOf({ dn: "cn=a" }), rolesOf({ dn: "cn=a,dc=b" }), warnings]).toEqual([
    ["r"],
    [],
    ["split-dn", "dotted-role"],
  ]);
});

test("`none` at the head of a role's only entry cancels the entry", () => {
  const role = (privileges) => ({ indices: [{ names: ["a"], privileges }] });
  const { readable, warnings } = load({
    "x.json": json({ first: role(["none", "read"]), last: role(["read", "none"]) }),
  });
  expect([readable("first"), readable("last"), warnings]).toEqual([[], ["a"], ["none-first"]]);
});

test("a cross-cluster key has the privileges that the server gives it", () => {
  const { policy } = load({
    "key.json": json({ access: { search: [{ names: "a" }], replication: [{ names: ["b"] }] } }),
  });
  const has_privileges = {
    cluster: ["cross_cluster_search", "cross_cluster_replication", "monitor_enrich", "monitor_stats"],
    index: [{ names: ["a", "b"], privileges: ["view_index_metadata", "cross_cluster_replication"] }],
  };
  expect(policy.decide({ user: { username: "u", roles: ["key"] }, has_privileges }).has_privileges).toMatchObject({
    cluster: {
      cross_cluster_search: true,
      cross_cluster_replication: true,
      monitor_enrich: true,
      monitor_stats: false,
    },
    index: {
      a: { view_index_metadata: true, cross_cluster_replication: false },
      b: { view_index_metadata: false, cross_cluster_replication: true },
    },
  });
});

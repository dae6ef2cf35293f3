// `explain` names the fact that decided, and gives advice that an admin can follow.

import { explain } from "rolecast/analysis";
import { describe, expect, test } from "vitest";
import { elasticsearch, opensearch } from "../policies.js";
import { policyOf } from "../questions/policies.js";

const SEARCH = "indices:data/read/search";
const notesOf = ({ checks }) => checks.flatMap(({ notes }) => notes);
const note = (code, message, help) =>
  expect.objectContaining({
    code,
    message: expect.stringContaining(message),
    ...(help && { help: expect.stringContaining(help) }),
  });
const holder = { username: "u", roles: ["r"] };

test("a role that would help comes with its mapping and the user's own value", () => {
  const files = elasticsearch("r: { indices: [{ names: [a], privileges: [read] }] }", {
    ops: { roles: ["r"], rules: { field: { groups: "cn=ops,dc=x" } } },
  });
  const missesOf = (groups) =>
    explain(files, { user: { username: "u", groups }, privilege: "read", indices: ["a"] }).misses;
  expect(missesOf(["ops"])).toEqual([
    note("other-role", "mapping `ops` gives it when", "`ops` is only part of `cn=ops,dc=x`"),
  ]);
  expect(missesOf(["dev"])).toEqual([note("other-role", "`cn=ops,dc=x`", "the user's `groups` has `dev`")]);
});

test("an unused role for a plugin is not recommended", () => {
  const reads = (pattern) => `index_permissions: [{ index_patterns: ["${pattern}"], allowed_actions: [read] }]`;
  const files = opensearch(
    `anomaly: { cluster_permissions: ["cluster:admin/opendistro/ad/*"], ${reads("*")} }\nreader: { ${reads("a")} }`,
  );
  const { misses } = explain(files, { user: { username: "u" }, action: SEARCH, indices: ["a"] });
  expect(misses).toEqual([note("other-role", "role `reader` would allow it, but no mapping")]);
});

test("an exception that does not apply shows what the user has", () => {
  const rules = { all: [{ field: { username: "*" } }, { except: { field: { "metadata.suspended": true } } }] };
  const files = elasticsearch("r: { cluster: [] }", { m: { roles: ["r"], rules } });
  const [, exception] = explain(files, { user: { username: "u" } }).roles[0].mappings[0].conditions;
  expect(exception.message).toMatch(/^not excluded .*the user has no `metadata.suspended`$/);
});

test("a value that a query leaves empty is named", () => {
  const query = '{ template: { source: { term: { region: "{{_user.metadata.region}}" } } } }';
  const files = elasticsearch(`r: { indices: [{ names: [a], privileges: [read], query: ${query} }] }`);
  const notesFor = (metadata) =>
    notesOf(explain(files, { user: { ...holder, metadata }, action: SEARCH, indices: ["a"] }));
  expect(notesFor({})).toContainEqual(note("empty-variable", "`metadata.region`"));
  expect(notesFor({ region: "emea" }).map(({ code }) => code)).toEqual(["document-restriction"]);
});

test("a role template that fails names its mapping", () => {
  const role_templates = [{ format: "json", template: { source: "{{username}}" } }];
  const files = elasticsearch("r: { cluster: [] }", {
    broken: { role_templates, rules: { field: { username: "*" } } },
  });
  expect(notesOf(explain(files, { user: { username: "u" } }))).toEqual([note("failed-role-template", "`broken`")]);
});

test("a grant on an alias does not reach its index in Elasticsearch", () => {
  const files = elasticsearch("r: { indices: [{ names: [logs], privileges: [read] }] }");
  const catalog = { aliases: [{ name: "logs", indices: ["logs-1"] }] };
  const explanation = explain(files, { user: holder, action: SEARCH, indices: ["logs-1"] }, { catalog });
  expect(notesOf(explanation)).toContainEqual(note("alias", "only for requests that name the alias"));
});

test.for([
  ["elasticsearch", "POST /a/_doc", "grant `create_doc` on `a`"],
  ["elasticsearch", "PUT /a/_doc/1", "grant `create` on `a`"],
  ["opensearch", "PUT /a/_doc/1", "grant `index` on `a`, and `cluster_composite_ops` on the cluster"],
])("%s: %s gets one piece of advice", ([dialect, rest, advice]) => {
  const { checks } = explain(policyOf(dialect, { r: {} }), { user: { username: "u" }, rest });
  const deciding = checks.filter(({ condition }) => condition === undefined);
  expect(notesOf({ checks: deciding }).flatMap(({ help }) => help ?? [])).toEqual([advice]);
});

test("the advice for an action covers what the server checks next, unless the user has it", () => {
  const helpFor = (cluster) =>
    notesOf(
      explain(policyOf("opensearch", { r: { cluster } }), {
        user: { username: "u" },
        action: "indices:data/write/index",
        indices: ["a"],
      }),
    )[0].help;
  expect(helpFor([])).toMatch(
    /^grant `index` on `a`, and `cluster_composite_ops` on the cluster; .*`indices:data\/write\/bulk`/,
  );
  expect(helpFor(["cluster_composite_ops"])).not.toContain("on the cluster");
});

test("a misspelled action gets no advice", () => {
  const explanation = explain(policyOf("opensearch", { r: {} }), {
    user: { username: "u" },
    action: "indices:data/write/indx",
    indices: ["a"],
  });
  expect(notesOf(explanation)).toMatchObject([{ code: "no-grant", help: undefined }]);
});

test("the explanation says which release it is for", () => {
  const files = elasticsearch("r: { cluster: [] }");
  expect(explain(files, { user: holder }).release.source).toBe("default");
  expect(explain(files, { user: holder }, { release: "8.19" }).release).toEqual({
    name: "8.19",
    label: "Elasticsearch 8.19",
    source: "option",
  });
});

describe("with two roles that would allow it", () => {
  const role = '{ indices: [{ names: ["patients-*"], privileges: [read] }] }';
  const files = {
    "roles.yml": `billing: ${role}\nnurse: ${role}`,
    "role_mapping.yml": 'billing: ["cn=office,dc=example"]\nnurse: ["cn=nurses,dc=example"]',
  };
  const ask = (user, action) => explain(files, { user: { username: "u", ...user }, action, indices: ["patients-1"] });

  test("a typo in a group puts its role first, and the rule on groups is shown", () => {
    const { misses } = ask({ groups: ["cn=nurse,dc=example"] }, "indices:data/read/search");
    expect(misses).toMatchObject([
      { role: "nurse", help: "the user has `cn=nurse,dc=example`, which is nearly the same" },
      { role: "billing", help: "the user's `groups` has `cn=nurse,dc=example`" },
    ]);
  });

  test("a privilege given as an action gets the warning, and no role is said to lack it", () => {
    expect(ask({ roles: ["nurse"] }, "read")).toMatchObject({ checks: [], warnings: [{ code: "not-an-action" }] });
  });
});

// What `explain` says gave each role, granted an action, or fell short.

import { explain } from "rolecast/analysis";
import { describe, expect, test } from "vitest";
import { elasticsearch, opensearch, searchGuard6, searchGuard7, textAt } from "../policies.js";

const SEARCH = "indices:data/read/search";
const field = (name, value) => ({ field: { [name]: value } });
const notesOf = ({ checks }) => checks.flatMap(({ notes }) => notes);
const codesOf = (notes) => notes.map(({ code }) => code);
const grantsOf = ({ checks }) =>
  checks.flatMap(({ grants }) => grants.map(({ role, privilege, pattern }) => [role, privilege?.text, pattern?.text]));

describe("Elasticsearch", () => {
  const files = elasticsearch(
    `reader:
  cluster: [monitor]
  run_as: [bob, "svc-*"]
  indices:
    - names: [metrics, "logs-*", ".security*"]
      privileges: [monitor, read]
  remote_indices: [{clusters: [east], names: ["logs-*"], privileges: [read]}]
writer:
  indices: [{names: ["logs-*"], privileges: [write]}]
limited:
  indices: [{names: [logs-1], privileges: [read], query: {term: {team: a}}}]
`,
    {
      staff: {
        roles: ["reader"],
        rules: { all: [field("groups", ["cn=x,dc=y", "*,ou=staff,dc=y"]), { except: field("username", "eve") }] },
      },
      ops: { roles: ["writer"], rules: { all: [field("metadata.team", "Ops"), field("realm.name", "ldap")] } },
      old: { enabled: false, roles: ["writer"], rules: field("username", "olga") },
      templated: { role_templates: [{ template: { source: "{{username}}" } }], rules: field("realm.name", "own") },
    },
  );
  const ann = { username: "ann", groups: ["cn=other,dc=y", "CN=a, OU=Staff, DC=y"] };
  const write = (user) => explain(files, { user, action: "indices:data/write/delete", indices: ["logs-1"] });

  test("names the mapping, the value, the entry and the pattern", () => {
    const explanation = explain(files, { user: ann, action: SEARCH, indices: ["logs-1"] });
    const [{ name, mappings }] = explanation.roles;
    const [group, exception] = mappings[0].conditions;
    expect([name, mappings[0].name]).toEqual(["reader", "staff"]);
    expect(group.message).toContain("`CN=a, OU=Staff, DC=y`");
    expect(group.message).not.toContain("cn=other");
    expect(textAt(files, group.place)).toBe("*,ou=staff,dc=y");
    expect(exception.message).toContain("eve");

    const [grant] = explanation.checks[0].grants;
    expect(grantsOf(explanation)).toEqual([["reader", "read", "logs-*"]]);
    expect(textAt(files, grant.pattern.place)).toMatch(/^logs-\*/);
    expect(textAt(files, grant.privilege.place)).toBe("read]");
  });

  test("traces direct, built-in, undefined and templated roles", () => {
    const { roles } = explain(files, {
      user: { username: "writer", realm: { name: "own" }, roles: ["ghost", "viewer"] },
    });
    expect(roles).toMatchObject([
      { name: "ghost", defined: "nowhere", direct: "roles" },
      { name: "viewer", defined: "built-in", place: undefined },
      { name: "writer", defined: "policy", direct: undefined, mappings: [{ name: "templated" }] },
    ]);
  });

  test("a role that covers the index but not the action, and the narrowest privilege", () => {
    const explanation = write(ann);
    expect(explanation.decision.allowed).toBe(false);
    expect(notesOf(explanation)).toMatchObject([
      { code: "wrong-action", role: "reader", help: expect.stringContaining("`delete`") },
    ]);
    expect(explanation.misses).toMatchObject([{ code: "other-role", message: expect.stringContaining("`writer`") }]);
  });

  test("a value that differs only in case", () => {
    const [miss] = write({ username: "u", realm: { name: "ldap" }, metadata: { team: "OPS" } }).misses;
    expect(miss).toMatchObject({ code: "case-differs", mapping: "ops" });
    expect(textAt(files, miss.place)).toBe("Ops");
  });

  test("a disabled mapping, but only if it would have helped", () => {
    const user = { username: "olga" };
    expect(write(user).misses[0]).toMatchObject({ code: "disabled-mapping", mapping: "old" });
    const { misses } = explain(files, { user, action: SEARCH, indices: ["logs-1"] });
    expect(codesOf(misses)).not.toContain("disabled-mapping");
  });

  test("a rule that fails by one condition, or by its exception", () => {
    expect(write({ username: "u", metadata: { team: "Ops" } }).misses[0].message).toMatch(/`ops`.*one condition.*ldap/);
    const eve = explain(files, { user: { ...ann, username: "eve" }, action: SEARCH, indices: ["metrics"] });
    expect(eve.misses[0].message).toMatch(/`staff`.*its exception/);
  });

  test("a misspelled role", () => {
    expect(write({ username: "u", roles: ["writter"] }).misses[0].help).toBe("did you mean `writer`?");
  });

  test.each([
    ["restricted-index", { action: SEARCH, indices: [".security-7"] }],
    ["wrong-index", { action: SEARCH, indices: ["orders"] }],
    ["wrong-cluster", { action: SEARCH, indices: ["logs-1"], remote: "west" }],
    ["no-grant", { action: "indices:admin/delete", indices: ["orders"] }],
    ["no-grant", { action: "cluster:admin/ilm/get" }],
    ["wrong-user", { run_as: "root" }],
  ])("a refusal for %s", (code, question) => {
    expect(codesOf(notesOf(explain(files, { user: ann, ...question })))).toEqual([code]);
  });

  test.each([
    [{ action: "cluster:monitor/health" }, ["reader", "monitor", undefined]],
    [{ run_as: "svc-1" }, ["reader", undefined, "svc-*"]],
    [{ action: SEARCH, indices: ["logs-1"], remote: "east" }, ["reader", "read", "logs-*"]],
    [{ has_privileges: { cluster: ["monitor", "manage"] } }, ["reader", undefined, undefined]],
  ])("the grant for %j", (question, grant) => {
    expect(grantsOf(explain(files, { user: ann, ...question }))).toEqual([grant]);
  });

  test("the narrowest cluster privilege", () => {
    expect(notesOf(explain(files, { user: ann, action: "cluster:admin/ilm/get" }))[0].help).toContain("`read_ilm`");
  });

  test.each([
    ["open-action", { username: "u" }, "indices:data/read/scroll/clear"],
    ["open-action", { username: "u" }, "cluster:admin/xpack/security/user/authenticate"],
    ["implied-action", { username: "u", roles: ["limited"] }, "cluster:monitor/async_search/status"],
  ])("a grant by no entry: %s (case %#)", (code, user, action) => {
    expect(explain(files, { user, action }).checks).toMatchObject([{ allowed: true, grants: [], notes: [{ code }] }]);
  });

  test("a restriction, and its lifting", () => {
    const ask = (roles) =>
      codesOf(notesOf(explain(files, { user: { username: "u", roles }, action: SEARCH, indices: ["logs-1"] })));
    expect(ask(["limited"])).toEqual(["document-restriction"]);
    expect(ask(["limited", "reader"])).toEqual(["lifted-restriction"]);
  });

  test("each side of `limited_by`", () => {
    const { checks } = explain(files, { user: ann, action: SEARCH, indices: ["metrics"], limited_by: ["limited"] });
    expect(checks.map(({ allowed }) => allowed)).toEqual([true, false]);
  });

  test("a backing index, by its data stream's name", () => {
    const catalog = { data_streams: [{ name: "metrics", backing_indices: [".ds-metrics-1"] }] };
    const explanation = explain(files, { user: ann, action: SEARCH, indices: [".ds-metrics-1"] }, { catalog });
    expect(grantsOf(explanation)).toEqual([["reader", "read", "metrics"]]);
  });

  test("a request with no answer has only the error", () => {
    expect(explain(files, { user: ann, action: SEARCH, indices: ["a*"] })).toMatchObject({
      decision: { allowed: false, error: {} },
      checks: [],
    });
    expect(explain(files, null).decision.error).toBeDefined();
  });
});

describe("OpenSearch", () => {
  const files = opensearch(
    `reader:
  index_permissions:
    - {index_patterns: ["logs-*", ".opendistro*"], allowed_actions: [read, "indices:data/write/bulk*"]}
    - {index_patterns: ["team-\${attr.jwt.team}"], allowed_actions: [indices_monitor]}
    - {index_patterns: [notes], allowed_actions: [read], dls: '{"term": {"a": "\${attr.jwt.team}"}}'}
  tenant_permissions: [{tenant_patterns: ["h*"], allowed_actions: [kibana_all_read]}]
`,
    "reader: {backend_roles: [DevOps]}",
    { tenants: "hr: {}" },
  );
  const user = { username: "ann", backend_roles: ["DevOps"] };

  test("a backend role that differs only in case", () => {
    const { misses } = explain(files, {
      user: { ...user, backend_roles: ["devOPS"] },
      action: SEARCH,
      indices: ["logs-1"],
    });
    expect(misses[0].message).toMatch(/`DevOps`.*`devOPS` differs only in case/);
  });

  test.each([
    ["wrong-level", { action: "indices:data/write/bulk" }],
    ["missing-variable", { action: "indices:monitor/stats", indices: ["team-a"] }],
    ["failed-query", { action: SEARCH, indices: ["notes"] }],
    ["protected-index", { action: "indices:data/write/index", indices: [".opendistro_security"] }],
    ["undefined-tenant", { tenant: "hq" }],
  ])("a refusal for %s", (code, question) => {
    expect(codesOf(notesOf(explain(files, { user, ...question })))).toContain(code);
  });

  test("the narrowest action group", () => {
    const [note] = notesOf(explain(files, { user, action: "indices:data/write/delete", indices: ["logs-1"] }));
    expect(note.help).toContain("`delete`");
  });

  test("a mask that the server loses to a later entry", () => {
    const entry = (name, field) => `{index_patterns: ["${name}"], allowed_actions: [read], masked_fields: [${field}]}`;
    const masks = opensearch(`r: {index_permissions: [${entry("a*", "one")}, ${entry("*b", "two")}]}`);
    const request = { user: { username: "u", roles: ["r"] }, action: SEARCH, indices: ["ab"], fields: ["one", "two"] };
    const explanation = explain(masks, request, { catalog: { indices: [{ name: "ab" }] } });
    expect(explanation.decision.access.ab.masked).toEqual(["two"]);
    expect(codesOf(notesOf(explanation))).toEqual(["lost-restriction", "masked-fields"]);
  });

  test("a tenant's grant", () => {
    expect(grantsOf(explain(files, { user, tenant: "hr" }))).toEqual([["reader", "RO", "h*"]]);
  });

  test("the member of an alias that is refused", () => {
    const catalog = { aliases: [{ name: "both", indices: ["logs-1", "secret"] }] };
    const explanation = explain(files, { user, action: SEARCH, indices: ["both"] }, { catalog });
    expect(grantsOf(explanation)).toEqual([["reader", "read", "logs-*"]]);
    expect(notesOf(explanation)[0].message).toContain("not on `secret`");
  });

  test("the names behind a refused expression", () => {
    const catalog = { indices: [{ name: "logs-1" }, { name: "lost" }] };
    const { checks } = explain(files, { user, action: SEARCH, expression: "lo*" }, { catalog });
    expect(checks.map(({ question, allowed }) => [question.split(" on ")[1], allowed])).toEqual([
      ["`lost`", false],
      ["`logs-1`", true],
    ]);
  });
});

describe("Search Guard", () => {
  const user = { username: "ann" };

  test("an exclusion that beats a grant", () => {
    const files = searchGuard7(
      `a: {cluster_permissions: ["*"], index_permissions: [{index_patterns: ["*"], allowed_actions: [SGS_READ]}]}
b: {exclude_cluster_permissions: [SGS_CLUSTER_MONITOR], exclude_index_permissions: [{index_patterns: [secret], actions: ["*"]}]}`,
      "a: {users: [ann]}\nb: {users: [ann]}",
    );
    for (const question of [{ action: SEARCH, indices: ["secret"] }, { action: "cluster:monitor/health" }]) {
      expect(notesOf(explain(files, { user, ...question }))).toMatchObject([{ code: "excluded", role: "b" }]);
    }
  });

  const files = searchGuard6(
    "a: {indices: {one: {'*': [READ]}, typed: {doc: [READ]}}}\nb: {indices: {two: {'*': [READ]}}}",
    "a: {users: [ann]}\nb: {users: [ann]}",
  );

  test("roles that do not add up", () => {
    const { decision, checks, misses } = explain(files, { user, action: SEARCH, indices: ["one", "two"] });
    expect([decision.allowed, ...checks.map(({ allowed }) => allowed)]).toEqual([false, true, true]);
    expect(codesOf(misses)).toEqual(["one-role-for-all"]);
  });

  test("a grant for other document types", () => {
    expect(notesOf(explain(files, { user, action: SEARCH, indices: ["typed"] }))[0].code).toBe("wrong-type");
  });
});

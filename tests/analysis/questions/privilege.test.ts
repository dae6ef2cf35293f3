// Questions about a privilege or an action group.

import { check } from "rolecast/analysis";
import { describe, expect, test } from "vitest";
import { Explainer } from "../../../dist/analysis/internal.js";
import { readPolicy } from "../../../dist/compiler/internal.js";
import { elasticsearch, opensearch, searchGuard7 } from "../policies.js";
import { DIALECTS, NAMES, policyOf, user } from "./policies.js";

const SEARCH = "indices:data/read/search";
const explainerOf = (files, dialect) => new Explainer(readPolicy(files, { dialect }).model);

describe.for(DIALECTS)("%s", (dialect) => {
  const names = NAMES[dialect];
  const indices = { "logs-*": [names.read, names.delete], "a*": ["indices:data/read/search"] };
  const files = policyOf(dialect, { r: { cluster: [names.monitor], indices } });
  const explainer = explainerOf(files, dialect);
  const ask = (privilege, ...indices) =>
    explainer.check({ user, privilege, indices: indices.length ? indices : undefined });

  test("a privilege is allowed if every action in it is", () => {
    const answer = check(files, { user, privilege: names.read, indices: ["logs-1"] }, { dialect });
    expect(answer).toMatchObject({ roles: ["r"], allowed: true, missing: [], access: { "logs-1": {} }, warnings: [] });
    expect(ask(names.monitor)).toMatchObject({ allowed: true });
  });

  test("a partial answer lists what is missing", () => {
    const { allowed, partial, missing } = ask(names.write, "logs-1");
    expect([allowed, partial]).toEqual([false, "actions"]);
    expect(missing).toContain("indices:data/write/index");
    expect(missing).not.toContain("indices:data/write/delete");
    expect(ask(names.read, "payroll").partial).toBeUndefined();
  });

  test.for([
    ["logs-*", true],
    ["logs-2026.*", true],
    ["logs-1,logs-2", true],
    ["log*", false],
    ["*", false],
    ["logs-*,payroll", false],
    ["logs*,-logs", false],
  ])("%s is answered as a whole", ([pattern, allowed]) => {
    const answer = ask(names.read, pattern);
    expect([answer.allowed, answer.error]).toEqual([allowed, undefined]);
  });

  test("a wildcard that is partly granted says so", () => {
    expect(ask(names.read, "log*")).toMatchObject({ partial: "indices", denied: ["log*"] });
  });

  test("an action pattern works like a privilege", () => {
    expect([ask(SEARCH, "a1").allowed, ask("indices:data/read/*", "a1").allowed]).toEqual([true, false]);
  });

  test.for([
    [names.read.replace(/ea/i, (text) => [...text].reverse().join("")), ["x"], `did you mean \`${names.read}\`?`],
    ["nonsense", ["x"], `\`${names.write}\``],
    [names.read, [], "applies to indices"],
    [dialect === "elasticsearch" ? "manage_security" : names.monitor, ["x"], "applies to the cluster"],
  ])("%s on %j has no answer", ([privilege, indices, message]) => {
    expect(ask(privilege, ...indices)).toMatchObject({
      allowed: false,
      error: { message: expect.stringContaining(message) },
    });
  });
});

describe("Elasticsearch", () => {
  const { vocabulary } = readPolicy(elasticsearch("r: { cluster: [] }")).model;
  // The `ccr` privileges include an action that every user may run, which `_has_privileges` does not count.
  const namesOf = (privileges) =>
    privileges.map(({ name }) => name).filter((name) => !/^none$|global_retention|failure_store|_ccr$/.test(name));

  test.for([
    ["index", namesOf(vocabulary.indexPrivileges)],
    ["cluster", namesOf(vocabulary.clusterPrivileges)],
  ])("agrees with `_has_privileges` for every pair of %s privileges", ([level, names]) => {
    const body = (name) =>
      level === "index" ? { indices: [{ names: ["a"], privileges: [name] }] } : { cluster: [name] };
    const explainer = explainerOf(
      elasticsearch(names.map((name) => `r_${name}: ${JSON.stringify(body(name))}`).join("\n")),
    );
    const indices = level === "index" ? ["a"] : undefined;
    const differences = names.flatMap((held) => {
      const user = { username: "u", roles: [`r_${held}`] };
      const asked = indices ? { index: [{ names: indices, privileges: names }] } : { cluster: names };
      const { has_privileges } = explainer.policy.decide({ user, has_privileges: asked });
      const expected = indices ? has_privileges.index.a : has_privileges.cluster;
      return names
        .filter((privilege) => explainer.check({ user, privilege, indices }).allowed !== expected[privilege])
        .map((privilege) => [held, privilege]);
    });
    expect(differences).toEqual([]);
  });

  const explainer = explainerOf(
    elasticsearch(`r:
  indices:
    - { names: ["*"], privileges: [monitor] }
    - { names: ["/~(.*-raw)/"], privileges: [read] }
    - { names: [logs], privileges: [read_failure_store] }
  remote_indices: [{ clusters: [east], names: ["far-*"], privileges: [write] }]`),
  );
  const allowed = (privilege, index) =>
    explainer.check({ user: { username: "u", roles: ["r"] }, privilege, indices: [index] }).allowed;

  test.for([
    ["monitor", "*", true],
    ["monitor", ".security-*", false],
    ["READ", "oven-*-1", true],
    ["read", "oven-*", false],
    ["read_failure_store", "logs", true],
    ["read_failure_store", "other", false],
    ["write", "east:far-*", true],
    ["write", "west:far-1", false],
    ["write", "far-1", false],
  ])("%s on %s", ([privilege, index, expected]) => {
    expect(allowed(privilege, index)).toBe(expected);
  });
});

test("a wildcard that matches unknown actions is not granted by listing the known ones", () => {
  const groups = 'plugin: { allowed_actions: ["indices:admin/create*"] }';
  const files = opensearch(
    "r: { index_permissions: [{ index_patterns: [a], allowed_actions: [create_index] }] }",
    "r: { users: [u] }",
    { groups },
  );
  expect(check(files, { user, privilege: "plugin", indices: ["a"] })).toMatchObject({
    allowed: false,
    missing: [],
    missing_unknown: true,
  });
});

test("an index group's cluster-level actions do not decide, and are named", () => {
  const files = policyOf("opensearch", { r: { indices: { "notes-${user.name}-*": ["get"] } } });
  expect(check(files, { user, privilege: "get", indices: ["notes-u-*"] })).toMatchObject({
    allowed: true,
    missing_on_cluster: ["indices:data/read/mget"],
  });
  expect(check(files, { user, privilege: "get", indices: ["notes-*"] }).allowed).toBe(false);
});

test("an exclusion inside a wildcard denies it", () => {
  const role = `r:
  index_permissions: [{ index_patterns: ["*"], allowed_actions: [SGS_READ] }]
  exclude_index_permissions: [{ index_patterns: [logs-secret], actions: ["indices:data/read/get"] }]`;
  const ask = (pattern) =>
    check(searchGuard7(role, "r: { users: [u] }"), { user, privilege: "SGS_READ", indices: [pattern] });
  expect(ask("logs-*")).toMatchObject({ allowed: false, missing: ["indices:data/read/get"] });
  expect(ask("logs-*,-logs-secret").allowed).toBe(true);
});

test("a name from another product gets this one's", () => {
  const { error } = check(policyOf("search-guard-7", { r: {} }), { user, privilege: "read", indices: ["a"] });
  expect(error).toMatchObject({ code: "unknown-privilege", message: expect.stringContaining("`SGS_READ`") });
});

const admin = explainerOf(policyOf("elasticsearch", { r: { cluster: ["all"], indices: { "*": ["all"] } } }));

test.for([
  null,
  { user: { username: "u", typo: 1 }, privilege: "read", indices: ["a"] },
  { user, privilege: 7, indices: ["a"] },
  { user, privilege: "read", indices: [] },
  { user, privilege: "read", indices: [""] },
  { user, privilege: "read", indices: ["/(/"] },
  { user, privilege: "read", indices: ["a*,-a*"] },
  { user, privilege: "read", indices: ["a"], action: SEARCH },
  { user, privilege: "read", indices: ["a"], indicies: ["b"] },
  { user, privilege: "read", indices: ["east:a", "b"] },
  { user, privilege: "none" },
  { user, body: "{}" },
])("%j is an error, never a grant", (request) => {
  expect(admin.check(request)).toMatchObject({ allowed: false, error: { message: expect.any(String) } });
});

// Inputs that are easy to pass by mistake, and errors in one call that must not reach the next.

import { filterQuery, filterSource, loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { describe, expect, test } from "vitest";
import { elasticsearchPolicy, mappingsOf, reading, SEARCH, searchGuardPolicy } from "../support/policies.js";

const numbers = (count) => Array.from({ length: count }, (_, i) => i);
const readingWhere = (name, source) => ({
  indices: [{ names: [name], privileges: ["read"], query: { template: { source } } }],
});
const unless = (field) => ({ all: [{ except: { field } }] });

const newPolicy = () =>
  elasticsearchPolicy({
    roles: {
      admin: reading("*"),
      mail: reading("mail"),
      own: readingWhere("mail", { term: { owner: "{{_user.username}}" } }),
      unblocked: readingWhere("docs", { bool: { must_not: { term: { tag: "{{_user.metadata.blocked}}" } } } }),
    },
    mappings: mappingsOf({
      admin: { field: { username: "boss" } },
      staff: unless({ "metadata.org.contractor": true }),
      member: unless({ groups: "banned" }),
      local: unless({ "realm.name": "guests" }),
    }),
  });

/** As an instance of a class with getters: the values are on the prototype, and not enumerable. */
function withGetters(values) {
  class Instance {}
  for (const [key, value] of Object.entries(values)) {
    Object.defineProperty(Instance.prototype, key, { get: () => value });
  }
  return new Instance();
}

describe("a value that cannot be read does not pass for a missing one", () => {
  const policy = newPolicy();

  test.each([
    ["getters in metadata", "staff", { username: "ann", metadata: withGetters({ org: { contractor: true } }) }],
    ["a Map inside metadata", "staff", { username: "ann", metadata: { org: new Map([["contractor", true]]) } }],
    ["a Set of groups from a getter", "member", withGetters({ username: "ann", groups: new Set(["banned"]) })],
    ["a misspelled key in realm", "local", { username: "ann", realm: { Name: "guests" } }],
  ])("%s", (_, role, user) => {
    expect(policy.subject({ username: "ann" }).roles).toContain(role);
    expect(policy.subject(user).roles).not.toContain(role);
  });

  test("a query is filled in from a user's getters", () => {
    const user = withGetters({ username: "ann", roles: ["own"] });
    const { access } = policy.decide({ user, action: SEARCH, indices: ["mail"] });
    expect(access.mail.queries).toEqual([{ term: { owner: "ann" } }]);
  });

  test.each([new Set(["secret"]), new Date(0), () => "secret"])("a query refuses %s", (blocked) => {
    const user = { username: "ann", roles: ["unblocked"], metadata: { blocked } };
    expect(policy.decide({ user, action: SEARCH, indices: ["docs"] }).allowed).toBe(false);
  });

  test.each([Promise.resolve({}), new Response("{}"), new Map()])("%s is no catalog", (catalog) => {
    expect(() => policy.setCatalog(catalog)).toThrow(expect.objectContaining({ code: "bad-catalog" }));
  });

  test("`applications` is not dropped beside `application`", () => {
    const applications = [{ application: "shop", privileges: ["view"], resources: ["a"] }];
    const asked = { index: [{ names: ["a"], privileges: ["read"] }], application: [], applications };
    const { has_privileges } = policy.decide({ user: { username: "boss" }, has_privileges: asked });
    expect(has_privileges?.has_all_requested).not.toBe(true);
  });
});

describe("nothing passes from one user to another", () => {
  test("through a getter that asks the same policy", () => {
    const policy = newPolicy();
    const metadata = {
      get org() {
        return { bossReads: policy.subject({ username: "boss" }).can(SEARCH, "payroll") };
      },
    };
    expect(policy.subject({ username: "ann", metadata }).can(SEARCH, "payroll")).toBe(false);
  });

  test("through roles that are no list", () => {
    const policy = newPolicy();
    expect(policy.decide({ user: withGetters({ username: "boss", roles: 7 }) }).allowed).toBe(false);
    expect(policy.subject({ username: "ann", roles: ["admin"] }).roles).toContain("admin");
  });

  test("through a user object that is used again", () => {
    const user = { username: "ann", roles: ["mail"] };
    const subject = newPolicy().subject(user);
    user.username = "bob";
    const { access } = subject.decide({ action: SEARCH, indices: ["mail"], limited_by: ["own"] });
    expect(access.mail.limited_by_queries).toEqual([{ term: { owner: "ann" } }]);
  });

  test("through a remote question that is refused as the ring comes round", () => {
    const costly = numbers(40).map((i) => `/[a-z]+-production-${i}/`);
    const remote_indices = [
      { clusters: ["eu*"], names: ["pay*"], privileges: ["all"] },
      { clusters: costly, names: ["x"], privileges: ["read"] },
    ];
    const policy = elasticsearchPolicy({ roles: { far: { remote_indices }, wiki: reading("wiki") } });
    const user = { username: "ann", roles: ["wiki"] };
    const first = policy.subject(user);
    const far = policy.subject({ username: "bob", roles: ["far"] });
    // Just enough subjects of 32 bytes to fill the ring of 512 KB.
    for (const _ of numbers(16_383)) policy.subject(user);
    expect(far.decide({ action: SEARCH, indices: ["x"], remote: `eu${"a".repeat(16_000)}` }).error.code).toBe("limit");
    expect([first.can(SEARCH, "wiki"), first.can(SEARCH, "payroll")]).toEqual([true, false]);
  });
});

test("a variable of a role that the user lacks does not refuse them", () => {
  const granting = (pattern) => ({ index_permissions: [{ index_patterns: [pattern], allowed_actions: ["SGS_READ"] }] });
  const policy = searchGuardPolicy({ roles: { home: granting("home-${user_name}"), team: granting("${user_roles}") } });
  const backend_roles = numbers(500).map((i) => `cn=group${i},ou=groups,dc=example,dc=com`);
  expect(policy.subject({ username: "ann", roles: ["home"], backend_roles }).can(SEARCH, "home-ann")).toBe(true);
});

describe("the helpers", () => {
  test.each(["mget", "msearch", "scroll"])("do not open an index by the cluster-level action %s", (name) => {
    const action = `indices:data/read/${name}`;
    const policy = searchGuardPolicy({ roles: { composite: { cluster_permissions: [action] } } });
    const subject = policy.subject({ username: "ann", roles: ["composite"] });
    const refusal = expect.objectContaining({ name: "RolecastError" });
    expect(() => filterSource(subject, "payroll", { salary: 1 }, { action })).toThrow(refusal);
    expect(() => filterQuery(subject, "payroll", undefined, { action })).toThrow(refusal);
  });

  test("refuse a misspelled option", () => {
    const subject = newPolicy().subject({ username: "ann", roles: ["mail"] });
    expect(() => filterQuery(subject, "mail", undefined, { limitedBy: ["own"] })).toThrow("limitedBy");
  });

  test("filter a wide document that was found through an alias of many indices", () => {
    const field_security = { grant: numbers(100).map((i) => `part${i}.name`) };
    const policy = elasticsearchPolicy({
      roles: { reader: { indices: [{ names: ["logs*"], privileges: ["read"], field_security }] } },
    });
    policy.setCatalog({ aliases: [{ name: "logs", indices: numbers(365).map((i) => `logs-${i}`) }] });
    const parts = (count, part) => Object.fromEntries(numbers(count).map((i) => [`part${i}`, part]));
    const subject = policy.subject({ username: "ann", roles: ["reader"] });
    const source = parts(500, { name: 1, other: 2 });
    expect(filterSource(subject, "logs-0", source, { via: "logs" })).toEqual(parts(100, { name: 1 }));
  });
});

test("the other dialects' word for groups is an error, unless this one's is there too", () => {
  const policy = newPolicy();
  expect(policy.decide({ user: { username: "ann", backend_roles: ["banned"] } }).error.message).toContain(
    "`user.groups`",
  );
  expect(policy.decide({ user: { username: "ann", backend_roles: ["x"], groups: [] } }).roles).toContain("member");
});

test("a variable that is too long refuses the question that needs it", () => {
  const entry = { index_patterns: ["/(?!${attr_jwt_team}).*/"], allowed_actions: ["SGS_READ"] };
  const policy = searchGuardPolicy({ roles: { others: { index_permissions: [entry] } } });
  const user = { username: "ann", roles: ["others"], attributes: { "attr.jwt.team": "a".repeat(20_000) } };
  expect(policy.decide({ user, action: SEARCH, indices: ["b"] }).error.code).toBe("limit");
});

test("with `role_mapping.yml`, the error for a group that is not a DN names that group", () => {
  const files = { "roles.yml": "care: { cluster: [monitor] }", "role_mapping.yml": 'care: ["cn=ward,dc=example"]' };
  const { error } = loadPolicy(compile(files).bytecode).subject({
    username: "ann",
    groups: ["cn=ward,dc=example", "Nurses", "cn=other,dc=example"],
  });
  expect(error).toEqual({
    code: "bad-request",
    message: expect.stringMatching(/^`Nurses` is not a distinguished name/),
  });
});

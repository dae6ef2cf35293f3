// Where rolecast differs from Search Guard and OpenSearch on purpose. Each test is a row of docs/compatibility.md.

import { expect, test } from "vitest";
import {
  ALL,
  filesOf,
  forEveryone,
  load,
  OPENSEARCH,
  policyOf,
  roleOf,
  SG6,
  SG7,
  subjectWith,
  term,
  variable,
} from "../../compiler/dialects/search-guard/policies.js";
import { SEARCH, WRITE } from "../../support/policies.js";
import { errorsOf } from "../../support/problems.js";

const user = { username: "ann" };
const search = (subject, index = "a") => subject.decide({ action: SEARCH, indices: [index] });
const withPattern = (dialect, pattern) => filesOf(dialect, forEveryone({ r: roleOf(dialect, { pattern }) }));
const DEPT = variable("attr_jwt_dept");
const inDept = (dept) => ({ attributes: { "attr.jwt.dept": dept } });

test.each(ALL)("%s: a variable's value is matched literally", (dialect) => {
  const reaches = (dept, index) => subjectWith(dialect, [{ pattern: DEPT }], inDept(dept)).can(SEARCH, index);
  expect(["hr", "*", "h?", "/.*/", "_all"].map((dept) => reaches(dept, "hr"))).toEqual([
    true,
    false,
    false,
    false,
    false,
  ]);
  expect(reaches("h?", "h?")).toBe(true);
});

test.each(ALL)("%s: a value cannot change a query's structure", (dialect) => {
  const hostile = 'x"}},{"match_all":{"_name":"';
  const inString = subjectWith(dialect, [{ pattern: "a", dls: term("dept", DEPT) }], inDept(hostile));
  expect(search(inString).access.a.queries).toEqual([{ term: { dept: hostile } }]);
  const bare = (dept) =>
    search(subjectWith(dialect, [{ pattern: "a", dls: `{"terms":{"id":[${DEPT}]}}` }], inDept(dept)));
  expect(bare('1,"b"').access.a.queries).toEqual([{ terms: { id: [1, "b"] } }]);
  expect(bare('1],"other":[2')).toMatchObject({ allowed: false, error: { code: "bad-template" } });
});

test.each(ALL)("%s: a missing variable grants nothing, and refuses only the index whose query needs it", (dialect) => {
  const subject = subjectWith(dialect, [
    { pattern: `x${DEPT}*` },
    { pattern: "a", dls: term("dept", DEPT) },
    { pattern: "b" },
  ]);
  expect(["x", `x${DEPT}`, "a", "b"].map((index) => subject.can(SEARCH, index))).toEqual([false, false, false, true]);
  expect(search(subject).error).toEqual({ code: "missing-variable", message: expect.stringContaining(DEPT) });
});

test("an exclusion whose variable is missing applies", () => {
  const exclusion = { index_patterns: [variable("user.attrs.rival")], actions: ["*"] };
  const policy = policyOf(
    SG7,
    forEveryone({ r: { ...roleOf(SG7, { pattern: "*" }), exclude_index_permissions: [exclusion] } }),
  );
  const reaches = (attributes) => policy.subject({ ...user, attributes }).can(SEARCH, "a");
  expect([reaches({}), reaches({ "user.attrs.rival": "b" })]).toEqual([false, true]);
});

test.each(ALL)("%s: a query lists backend roles in the user's order", (dialect) => {
  const dls = `{"terms":{"group":[${variable("user_roles")}]}}`;
  const subject = subjectWith(dialect, [{ pattern: "a", dls }], { backend_roles: ["c", "a", "b", "a"] });
  expect(search(subject).access.a.queries).toEqual([{ terms: { group: ["c", "a", "b"] } }]);
});

test.each([SG6, SG7])("%s: `*` before `?` is any run", (dialect) => {
  const subject = subjectWith(dialect, [{ pattern: "a*?" }]);
  expect(["a", "ab", "abc"].map((index) => subject.can(SEARCH, index))).toEqual([false, true, true]);
});

test("document types are paired with their actions", () => {
  const subject = policyOf(SG6, forEveryone({ r: { indices: { a: { t1: ["READ"], t2: ["WRITE"] } } } })).subject(user);
  const searches = (types) => subject.decide({ action: SEARCH, indices: ["a"], types }).allowed;
  expect([searches(["t1"]), searches(["t1", "t2"])]).toEqual([true, false]);
});

test("`tenants` under `indices` are tenants when their values are RW or RO", () => {
  const under = (tenants) => policyOf(SG6, forEveryone({ r: { indices: { tenants } } })).subject(user);
  expect(under({ blue: "RW" }).decide({ tenant: "blue" }).tenant).toBe("RW");
  expect(under({ "*": ["READ"] }).can(SEARCH, "tenants")).toBe(true);
});

test("version 1 roles load beside version 2 mappings", () => {
  const mappings = filesOf(SG7, { roles_mapping: { r: { backend_roles: ["ops"] } } });
  const { policy } = load({ ...withPattern(SG6, "a"), ...mappings });
  expect([policy.dialect, policy.subject({ ...user, backend_roles: ["ops"] }).can(SEARCH, "a")]).toEqual([SG6, true]);
});

test.each([SG6, SG7])("%s: the stock groups exist when there is no action groups file", (dialect) => {
  const parts = forEveryone({ r: roleOf(dialect, { pattern: "a", actions: ["READ"] }) });
  const reads = (more) =>
    policyOf(dialect, { ...parts, ...more })
      .subject(user)
      .can(SEARCH, "a");
  expect([reads({}), reads({ action_groups: {} })]).toEqual([true, false]);
});

test.each([
  ["/(a)\\1/", /back-?reference/],
  ["/(a/", /\(/],
  ["<logs-{now/d}>", /date math/],
])("the pattern %s fails to compile, and skipInvalid drops its role", (pattern, reason) => {
  const files = withPattern(OPENSEARCH, pattern);
  expect(errorsOf(files)).toMatchObject([{ message: expect.stringMatching(reason) }]);
  expect(load(files, { skipInvalid: true }).warnings).toHaveLength(1);
});

test("a variable of the server's environment needs a value", () => {
  const files = withPattern(OPENSEARCH, variable("env.INDEX"));
  expect(errorsOf(files)).toMatchObject([{ message: expect.stringMatching(/placeholder .* has no value/) }]);
  const subject = load(files, { env: { INDEX: "a" } }).policy.subject(user);
  expect(subject.filter(SEARCH, ["a", "b"])).toEqual(["a"]);
});

test("a cycle of action groups fails to compile in OpenSearch too", () => {
  const files = filesOf(OPENSEARCH, { action_groups: { a: { allowed_actions: ["a", SEARCH] } } });
  expect(errorsOf(files)).toMatchObject([{ code: "action-group-cycle" }]);
});

test("one string stands for a list", () => {
  const role = { index_permissions: [{ index_patterns: "a", allowed_actions: "read" }] };
  const policy = policyOf(OPENSEARCH, { roles: { role }, roles_mapping: { role: { users: "ann" } } });
  expect(policy.subject(user).can(SEARCH, "a")).toBe(true);
});

test("a role with the name of a static one loads, and the static one counts", () => {
  const { policy, warnings } = load(filesOf(SG7, forEveryone({ SGS_READALL: roleOf(SG7, { pattern: "a" }) })));
  const subject = policy.subject(user);
  expect([subject.can(SEARCH, "b"), subject.can(WRITE, "a"), warnings]).toEqual([true, false, ["static-name"]]);
});

test.each([SG6, SG7])("%s: an index is refused when the server may take either of two restrictions", (dialect) => {
  // To Java, `Aa` and `BB` have the same hash.
  const entries = ["/a|Aa/", "/a|BB/"].map((pattern) => ({ pattern, dls: term("v", pattern) }));
  const subject = subjectWith(dialect, entries);
  expect([subject.can(SEARCH, "a"), search(subject).error.code]).toEqual([false, "ambiguous-restriction"]);
});

test.each([
  [{ protected_indices: { enabled: true, indices: [".x"], roles: ["r"] } }, true],
  [{ system_indices: { enabled: true, indices: [".x"], permission: { enabled: true } } }, false],
])("no role gets past %j", (node, mayRead) => {
  const role = roleOf(OPENSEARCH, { pattern: "*", actions: ["*", "system:admin/system_index"] });
  const { policy, warnings } = load(filesOf(OPENSEARCH, { ...forEveryone({ r: role }), node }));
  const subject = policy.subject(user);
  expect([subject.can(WRITE, "a"), subject.can(WRITE, ".x"), subject.can(SEARCH, ".x")]).toEqual([
    true,
    false,
    mayRead,
  ]);
  expect(warnings).toEqual(["stricter-than-server"]);
});

test("a look-ahead in a field list is followed eight levels down, and hides what lies deeper", () => {
  const fields = [8, 9].map((levels) => `a${".x".repeat(levels)}`);
  for (const pattern of ["/(?!b)[a-z]/", "~/(?!a)[a-z]/"]) {
    const subject = subjectWith(OPENSEARCH, [{ pattern: "i", fls: [pattern] }]);
    expect(subject.decide({ action: SEARCH, indices: ["i"], fields }).access.i.fields).toEqual([fields[0]]);
  }
});

test("an alias of a protected index is refused beside a data stream too", () => {
  const policy = policyOf(OPENSEARCH, forEveryone({ r: roleOf(OPENSEARCH, { pattern: "*" }) }));
  policy.setCatalog({
    aliases: [{ name: "side-door", indices: [".opendistro_security"] }],
    data_streams: [{ name: "logs", backing_indices: [".ds-logs-000001"] }],
  });
  const decision = policy.decide({ user, action: WRITE, indices: ["logs", "side-door"] });
  expect(decision).toMatchObject({ allowed: false, denied: ["side-door"] });
});

// Rules that must hold for every role and every index name.

import { runTests } from "rolecast/analysis";
import { describe, expect, test } from "vitest";
import { DIALECTS, filesOf, policyOf } from "../diff/policies.js";
import { elasticsearch, textAt } from "../policies.js";

const SEARCH = "indices:data/read/search";
const READ = ["indices:data/read/*"];
const reads = (names, parts = {}) => ({ indices: [{ names, actions: READ, ...parts }] });
const testsOf = (never) => ({ "tests.yml": JSON.stringify({ tests: [{ name: "t", never }] }) });
const resultOf = (files, never, options) => runTests(files, testsOf(never), options).results[0];

describe.each(DIALECTS)("%s", (dialect) => {
  const privilege = { "search-guard-6": "READ", "search-guard-7": "SGS_READ" }[dialect] ?? "read";
  const rule = { privilege, indices: ["wages-*"], except_roles: ["payroll"], except_unused_built_ins: true };
  const filesWith = (roles) =>
    filesOf(dialect, { roles: { payroll: reads(["wages-*"]), ...roles }, groups: { r: ["g"], s: ["h"] } });
  const check = (roles, more = {}, options = {}) =>
    resultOf(filesWith(roles), { ...rule, ...more }, { dialect, ...options });

  test.each([
    ["other indices", reads(["wage", "logs-*"])],
    ["other actions", { indices: [{ names: ["*"], actions: ["indices:data/write/*"] }] }],
    ["a regex that cannot match", reads(["/wages[0-9]+/"])],
  ])("a role with %s passes", (_, r) => {
    expect(check({ r })).toMatchObject({ passed: true, violations: [] });
  });

  test.each([
    [reads(["*-2031"]), /^wages-(.*-)?2031$/, SEARCH],
    [reads(["/[a-z]+-[0-9]{7}x/"]), /^wages-\d{7}x$/, SEARCH],
    [{ indices: [{ names: ["w*"], actions: ["indices:data/read/get*"] }] }, /^wages-/, "indices:data/read/get"],
  ])("%j fails, with who has it and a request that is allowed", (r, index, action) => {
    const { passed, violations } = check({ r });
    expect([passed, violations]).toMatchObject([false, [{ role: "r", request: { action } }]]);
    const [{ request, holders }] = violations;
    expect(request.indices[0]).toMatch(index);
    expect(holders[0].message).toContain("`g`");
    expect(policyOf(filesWith({ r }), dialect).decide(request).allowed).toBe(true);
  });

  test("with fields, only a readable one counts", () => {
    expect(check({ r: reads(["*"], { fields: ["name"] }) }, { fields: ["ssn"] }).passed).toBe(true);
    expect(check({ r: reads(["*"], { fields: ["~ssn"] }) }, { fields: ["ssn"] }).passed).toBe(true);
    const { violations } = check({ r: reads(["*"], { fields: ["name", "ss?"] }) }, { fields: ["pay", "s*n"] });
    expect(violations).toMatchObject([{ request: { fields: ["ssn"] }, decision: { allowed: true } }]);
  });

  test("two roles that are harmless alone can expose a field together", () => {
    const fields = dialect === "elasticsearch" ? undefined : ["~other"];
    const s = { indices: [{ names: ["wages-*"], actions: ["indices:monitor/*"], fields }] };
    const { violations } = check({ r: reads(["wages-*"], { fields: ["name"] }), s }, { fields: ["ssn"] });
    expect(violations).toMatchObject([{ role: "r", combined_with: "s", decision: { allowed: true } }]);
  });

  test("with a catalog, an alias is a way in", () => {
    const catalog = { aliases: [{ name: "hr", indices: ["wages-1"] }] };
    expect(check({ r: reads(["hr"]) }).passed).toBe(true);
    expect(check({ r: reads(["hr"]) }, {}, { catalog }).violations).toMatchObject([{ decision: { allowed: true } }]);
  });

  test("a rule without indices is about the cluster", () => {
    const health = { privilege: undefined, action: "cluster:monitor/health", indices: undefined };
    expect(check({ r: { cluster: ["cluster:monitor/*"] } }, health).violations).toMatchObject([{ role: "r" }]);
    expect(check({ r: { cluster: ["cluster:admin/*"] } }, health).passed).toBe(true);
  });

  if (dialect === "elasticsearch") return;

  test("a variable can spell a forbidden name", () => {
    expect(check({ r: reads(["team-${user_name}"]) }).passed).toBe(true);
    const [{ request, decision }] = check({ r: reads(["${user_name}-1"]) }).violations;
    expect([request.indices[0], decision.allowed]).toEqual([`${request.user.username}-1`, true]);
  });

  test("a field list under a variable does not protect every user", () => {
    const r = { indices: [...reads(["wages-*"]).indices, ...reads(["${user_name}"], { fields: ["name"] }).indices] };
    expect(check({ r }, { fields: ["ssn"] }).violations).toMatchObject([{ decision: { allowed: true } }]);
  });
});

test("a role's own exclusion counts, and another role's does not", () => {
  const excluded = [{ names: ["wages-*"], actions: READ }];
  const never = { action: SEARCH, indices: ["wages-*"], except_unused_built_ins: true };
  const passes = (roles) => resultOf(filesOf("search-guard-7", { roles }), never).passed;
  expect(passes({ r: { ...reads(["*"]), excluded } })).toBe(true);
  expect(passes({ r: reads(["*"]), s: { excluded } })).toBe(false);
});

describe("built-in roles", () => {
  const never = { action: SEARCH, indices: ["wages-*"], except_roles: ["superuser"] };
  const rolesIn = (result) => result.violations.map(({ role }) => role);

  test("count, because a user can be given one directly", () => {
    expect(rolesIn(resultOf(elasticsearch("r: {cluster: [monitor]}"), never))).toEqual(["editor", "viewer"]);
  });

  test("can be left out unless the policy gives them to someone", () => {
    const files = elasticsearch("r: {cluster: [monitor]}", {
      m: { roles: ["viewer"], rules: { field: { groups: "g" } } },
    });
    expect(rolesIn(resultOf(files, { ...never, except_unused_built_ins: true }))).toEqual(["viewer"]);
  });
});

test("restricted indices need their flag, and a failure store its privilege", () => {
  const files = elasticsearch(`plain: {indices: [{names: ["*"], privileges: [read]}]}
flagged: {indices: [{names: ["*"], privileges: [read_failure_store], allow_restricted_indices: true}]}`);
  const rolesFor = (never) =>
    resultOf(files, { ...never, except_unused_built_ins: true }).violations.map(({ role }) => role);
  expect(rolesFor({ privilege: "all", indices: [".security-7"] })).toEqual(["flagged"]);
  expect(rolesFor({ privilege: "read", indices: [".sec*"] })).toEqual(["plain"]);
});

test("a rule that reaches a limit fails", () => {
  const entry = (count) => `{names: ["/(a|b)*a(a|b){${count}}/"], privileges: [monitor]}`;
  const files = elasticsearch(`r: {indices: [${entry(30)}, ${entry(31)}]}`);
  const result = resultOf(files, { action: SEARCH, indices: ["*"], except_unused_built_ins: true });
  expect(result).toMatchObject({ passed: false, differences: [expect.stringContaining("could not be proved")] });
});

test.each([
  ["missing-key", { indices: ["a"] }, "{indices"],
  ["unknown-key", { privilege: "read", indices: ["a"], except: [] }, "except"],
  ["unknown-privilege", { privilege: "raed", indices: ["a"] }, "raed"],
  ["not-an-action", { action: "read", indices: ["a"] }, "read"],
  ["misspelled-role", { privilege: "read", indices: ["a"], except_roles: ["payrol"] }, "payrol"],
  ["wrong-level", { privilege: "read" }, "{privilege"],
  ["wrong-level", { action: SEARCH }, "{action"],
  ["wrong-level", { action: "cluster:monitor/health", indices: ["a"] }, "{action"],
  ["wrong-level", { privilege: "write", indices: ["a"], fields: ["f"] }, "{privilege"],
  ["empty-list", { privilege: "read", indices: [] }, "[]"],
  ["empty-list", { privilege: "read", indices: ["a"], fields: [] }, "[]"],
  ["bad-pattern", { privilege: "read", indices: ["a,b"] }, "a,b"],
  ["bad-pattern", { privilege: "read", indices: ["/a.*/"] }, "/a"],
])("a rule that would check nothing is bad input: %s (case %#)", (code, never, at) => {
  let diagnostics = [];
  try {
    resultOf(elasticsearch("payroll: {cluster: [monitor]}"), never);
  } catch (error) {
    diagnostics = error.diagnostics;
  }
  expect(diagnostics.map((each) => each.code)).toEqual([code]);
  expect(textAt(testsOf(never), diagnostics[0]).slice(0, at.length)).toBe(at);
});

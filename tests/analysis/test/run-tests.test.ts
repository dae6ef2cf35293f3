// Tests files: what passes, what fails, and what is refused as bad input.

import { runTests } from "rolecast/analysis";
import { describe, expect, test } from "vitest";
import { toJunit } from "../../../analysis/test/junit.js";
import { elasticsearch, opensearch, textAt } from "../policies.js";

const policy = elasticsearch(
  `reader:
  cluster: [monitor]
  indices: [{names: [logs], privileges: [read], query: {range: {age: {gt: 1, lt: 9}}}, field_security: {grant: [a, b]}}]
spare: {cluster: [monitor]}`,
  {
    staff: { roles: ["reader", "viewer_of_nothing"], rules: { field: { groups: "staff" } } },
    guests: { roles: ["reader"], rules: { field: { groups: "guests" } } },
  },
);
const SEARCH = "action: indices:data/read/search, indices: logs";
const file = (request, expected) =>
  `users:\n  ann: {groups: [staff]}\ntests:\n  - name: t\n    request: {user: ann, ${request}}\n    expect: ${expected}\n`;
const run = (text, files = policy) => runTests(files, { "tests.yml": text });

test.each([
  [SEARCH, "{allowed: true, denied: []}"],
  ["", "{roles: [viewer_of_nothing, reader]}"],
  [
    `${SEARCH}, fields: [c, b, a]`,
    "{access: {logs: {fields: [a, b], masked: [], queries: [{range: {age: {lt: 9, gt: 1}}}]}}}",
  ],
  [SEARCH, "allow"],
  ["privilege: read, indices: logs", "allow"],
  ["privilege: manage_security", "deny"],
  ["privilege: delete, indices: logs", "{allowed: false, partial: false}"],
  ['rest: "GET /logs/_search", body: {query: {match_all: {}}}', "{access: {logs: {restricts_fields: true}}}"],
  ['rest: "POST /_msearch", body: [{index: other}, {}]', "{allowed: false, missing: [indices:data/read/search]}"],
  ["has_privileges: {cluster: [monitor, manage]}", "{has_privileges: {cluster: {manage: false}}}"],
])("{%s} passes %s", (request, expected) => {
  expect(run(file(request, expected))).toMatchObject({ passed: true, results: [{ differences: [] }] });
});

test.each([
  [SEARCH, "{allowed: false}", "expected `allowed` to be false, but it is true"],
  ['rest: "DELETE /logs"', "allow", "expected `allowed` to be true"],
  ["privilege: manage, indices: []", "deny", "the request has no answer"],
  ["privilege: all, indices: logs", "{partial: false}", "expected `partial`"],
  ["", "{roles: [reader]}", "expected `roles`"],
  ["", "{allowed: false}", "the decision has none"],
  [SEARCH, "{access: {logs: {queries: []}}}", "expected `access.logs.queries` to be []"],
  [SEARCH, "{access: {other: {queries: []}}}", "the decision has none"],
  [SEARCH, "{error: bad-request}", "expected `error`"],
  ["action: indices:data/read/search, indices: [a*]", "{allowed: false}", "the request has no answer"],
])("{%s} fails %s", (request, expected, words) => {
  const { passed, results } = run(file(request, expected));
  expect(passed).toBe(false);
  expect(results[0].differences).toEqual([expect.stringContaining(words)]);
  expect(results[0].explanation.decision).toEqual(results[0].decision);
});

test("lists what no test touched, but nothing built in", () => {
  const { untouched } = run(file(SEARCH, "{allowed: true}"));
  expect(untouched).toMatchObject({ roles: [{ name: "spare" }], mappings: [{ name: "guests" }] });
});

test("knows the policy's internal users, and tenants", () => {
  const files = {
    ...opensearch(
      "r: {tenant_permissions: [{tenant_patterns: [hr], allowed_actions: [kibana_all_read]}]}",
      "r: {backend_roles: [crew]}",
      { tenants: "hr: {}\nit: {}" },
    ),
    "internal_users.yml": "_meta: {type: internalusers, config_version: 2}\nkirk: {hash: x, backend_roles: [crew]}",
  };
  const text = `tests:
  - {name: a, request: {user: kirk, tenant: hr}, expect: {tenant: RO}}
  - {name: b, request: {user: kirk, tenant: it}, expect: {tenant: null}}
  - {name: c, request: {user: kirk, tenant: hr}, expect: {tenant: null}}`;
  expect(run(text, files).results.map(({ passed }) => passed)).toEqual([true, true, false]);
});

test("reads a file as PowerShell saves it, and a name that looks like a number", () => {
  const text = "\uFEFFtests:\r\n  - {name: 007, request: {user: {username: 007}}, expect: {roles: []}}\r\n";
  expect(run(Buffer.from(text, "utf16le")).results).toMatchObject([{ name: "007", passed: true }]);
});

describe("bad input", () => {
  const good = file(SEARCH, "{allowed: true}");
  test.each([
    ["unknown-key", file(SEARCH, "{alowed: true}"), "alowed"],
    ["unknown-key", file("acton: x", "{allowed: true}"), "acton"],
    ["unknown-key", good.replace("groups", "group"), "group"],
    ["unknown-key", file(SEARCH, "{__proto__: {allowed: true}}"), "__proto__"],
    ["unknown-user", good.replace("user: ann", "user: anne"), "anne"],
    ["wrong-type", file(SEARCH, "{allowed: 'false'}"), "false"],
    ["wrong-type", file(SEARCH, "null"), "null"],
    ["wrong-value", file(SEARCH, "{tenant: rw}"), "rw"],
    ["empty-expectation", file(SEARCH, "{}"), "{}"],
    ["empty-expectation", file(SEARCH, "{access: {logs: {}}}"), "{}"],
    ["missing-key", good.replace(/ *expect.*/, ""), "name"],
    ["duplicate-test", `${good}  - {name: t, request: {user: ann}, expect: {roles: []}}`, "{name"],
    ["not-an-action", file("action: write, indices: logs", "deny"), "write"],
    ["not-an-action", file('action: "DELETE /logs/_doc/1"', "deny"), "DELETE"],
    ["misspelled-action", file("action: indices:data/wrte/delete, indices: logs", "deny"), "indices:"],
    ["misspelled-role", good.replace("groups: [staff]", "roles: [raeder]"), "raeder"],
    ["misspelled-role", file(`${SEARCH}, limited_by: [raeder]`, "deny"), "raeder"],
    ["unknown-privilege", file("privilege: wirte, indices: logs", "deny"), "name"],
    ["no-tests", "# nothing yet", "#"],
    ["no-tests", "tests: []", "tests"],
  ])("%s (case %#)", (code, text, at) => {
    let diagnostics = [];
    try {
      run(text);
    } catch (error) {
      diagnostics = error.diagnostics;
    }
    expect(diagnostics.map((each) => each.code)).toEqual([code]);
    expect(textAt({ "tests.yml": text }, diagnostics[0]).slice(0, at.length)).toBe(at);
  });
});

test.each([
  ["unknown-action", file("action: cluster:admin/some_plugin/get", "deny")],
  ["unknown-role", file(SEARCH, "deny").replace("groups: [staff]", "roles: [defined_elsewhere]")],
  ["missing-catalog", file("action: indices:data/read/search, indices: .ds-logs-2026.01.01-000001", "deny")],
  ["partial-denial", file("action: indices:data/read/search, indices: [logs, other]", "deny")],
  ["partial-denial", file("privilege: all, indices: logs", "deny")],
  ["no-roles", file(SEARCH, "deny").replace("staff", "stuff")],
])("a denial that proves little passes with the warning %s", (code, text) => {
  expect(run(text)).toMatchObject({ passed: true, warnings: [{ code, file: "tests.yml" }] });
});

test("a denial that says what it means has no warning", () => {
  const text = file("action: indices:data/read/search, indices: [logs, other]", "{allowed: false, denied: [other]}");
  expect(run(text)).toMatchObject({ passed: true, warnings: [] });
});

test("JUnit XML gives a test case only the attributes that junit-10.xsd allows", () => {
  const xml = toJunit(run(file(SEARCH, "allow")).results, () => "");
  expect(xml).toContain('<testcase name="t" classname="tests.yml"/>');
});

test("JUnit XML keeps users' text as text", () => {
  const name = '<a b="c">&\n\u0001\ud800]]>😀';
  const failed = { name, place: { file: "t.yml", line: 3 }, passed: false, differences: ["<x>"] };
  const xml = toJunit([failed, { ...failed, name: "ok", passed: true }], () => "</failure>");
  expect(xml).toContain('<testsuite name="t.yml" tests="2" failures="1" errors="0" file="t.yml">');
  expect(xml).toContain('name="&#60;a b=&#34;c&#34;&#62;&#38;&#10;\\u0001\\ud800]]&#62;😀"');
  expect(xml).toContain('<failure message="&#60;x&#62;">t.yml:3\n&#60;/failure&#62;</failure>');
});

test("expecting a denial because a field is hidden fails, and says how to test that", () => {
  const { passed, warnings } = run(file(`${SEARCH}, fields: [c]`, "deny"));
  expect([passed, warnings.map(({ code }) => code)]).toEqual([false, ["fields-do-not-deny"]]);
});

test("a role that breaks a rule is not called unused", () => {
  const rule = "tests: [{name: t, never: {privilege: read, indices: [logs], except_unused_built_ins: true}}]";
  expect(run(rule).untouched.roles.map(({ name }) => name)).toEqual(["spare"]);
});

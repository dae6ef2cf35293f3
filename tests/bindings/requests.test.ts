// Odd and hostile requests get the right answer or an error, and leave nothing behind for the next one.

import { describe, expect, test } from "vitest";
import { elasticsearchPolicy, mappingsOf, reading, SEARCH, searchGuardPolicy } from "../support/policies.js";

const policy = elasticsearchPolicy({
  roles: { everything: { ...reading("*"), cluster: ["monitor"] }, ops: reading("ops-*"), replaced: reading("a\ufffd") },
  mappings: mappingsOf({
    ops: { field: { groups: "cn=ops,dc=example" } },
    senior: { field: { "metadata.level": [7, "high"] } },
    outsider: { all: [{ except: { field: { "metadata.staff": true } } }] },
  }),
});
const user = { username: "ann", roles: ["everything"], metadata: { staff: true } };
const search = (index, others = {}) => policy.decide({ user, action: SEARCH, indices: [index], ...others });

function expectError(decision, code, words) {
  expect(decision).toEqual({ allowed: false, error: { code, message: expect.stringContaining(words) } });
  expect(search("logs")).toEqual({ roles: ["everything"], allowed: true, denied: [], access: { logs: {} } });
}

describe("a malformed request is an error", () => {
  test.each([
    [null, "must be an object"],
    [[], "must be an object"],
    [{}, "`user`"],
    [{ user: { username: "" } }, "`username`"],
    [{ user: { dn: "cn=ann" } }, "`username`"],
    [{ user: { username: 7 } }, "`username`"],
    [{ user: { username: "a", groups: "ops" } }, "`groups`"],
    [{ user: { username: "a", groups: [7] } }, "`groups`"],
    [{ user: { username: "a", groups: new Array(2) } }, "`groups`"],
    [{ user: { username: "a", group: ["ops"] } }, "unknown key `group`"],
    [{ user: { username: "a", realm: "ldap" } }, "`realm`"],
    [{ user: { username: "a", metadata: new Map([["staff", true]]) } }, "`metadata`"],
    [{ user: { username: "a", metadata: { level: 2 ** 53 } } }, "bigints"],
    [{ user: { username: "a", metadata: { level: () => 7 } } }, "`metadata.level`"],
    [{ user, action: SEARCH, index: ["logs"] }, "unknown key `index`"],
    [{ user, action: SEARCH, indices: "logs" }, "`indices`"],
    [{ user, action: SEARCH, indices: null }, "`indices`"],
    [{ user, action: SEARCH, indices: [] }, "`indices`"],
    [{ user, action: SEARCH }, "needs `indices`"],
    [{ user, action: "", indices: ["logs"] }, "`action`"],
    [{ user, action: 7, indices: ["logs"] }, "`action`"],
    [{ user, action: null }, "`action`"],
    [{ user, indices: ["logs"] }, "needs an `action`"],
    [{ user, action: SEARCH, indices: ["logs"], expression: "logs" }, "`expression`"],
    [{ user, action: SEARCH, indices: ["logs"], run_as: "bob" }, "only one"],
    [{ user, tenant: "blue" }, "does not support `tenant`"],
    [JSON.parse('{"user": {"username": "a"}, "__proto__": {"action": "x"}}'), "unknown key `__proto__`"],
  ])("%j", (request, words) => expectError(policy.decide(request), "bad-request", words));

  test("a getter that throws", () => {
    const request = {
      get user() {
        throw new Error("no user");
      },
    };
    expectError(policy.decide(request), "failed", "no user");
  });

  test("another user in a subject's question", () => {
    expectError(policy.subject(user).decide({ user: { username: "bob" } }), "bad-request", "its own user");
  });

  test("a user who cannot be read is refused everything", () => {
    const subject = policy.subject({ ...user, groups: "ops" });
    expect([subject.roles, subject.can(SEARCH, "logs"), subject.can("cluster:monitor/health")]).toEqual([
      [],
      false,
      false,
    ]);
    expectError(subject.decide({}), "bad-request", "`groups`");
  });

  test.each([null, 7, ["logs"], {}])("can is false for the index %j", (index) => {
    expect(policy.subject(user).can("cluster:monitor/health", index)).toBe(false);
  });
});

describe("names", () => {
  const long = "a".repeat(70);
  test.each([
    "*",
    "logs-*",
    "a,b",
    "-a",
    "<a-{now/d}>",
    "_all",
    "",
    `${long}*`,
    `${long},b`,
    "é*",
    "_all::data",
    "a::b",
  ])("%j is no plain index, even for a user who has `*`", (name) => {
    expect(policy.subject(user).can(SEARCH, name)).toBe(false);
    expectError(search(name), "bad-request", `\`${name}\``);
  });

  test.each(["_alls", "a-", "a\0b", "a:b", "é😀", long, "x".repeat(16384)])("%# is one", (name) => {
    expect(policy.subject(user).can(SEARCH, name)).toBe(true);
  });

  test("a longer name before leaves nothing in the input", () => {
    const subject = policy.subject({ ...user, roles: ["ops"] });
    expect([subject.can(SEARCH, "ops-*,x"), subject.can(SEARCH, "ops-"), subject.can(SEARCH, "ops")]).toEqual([
      false,
      true,
      false,
    ]);
  });

  test("a character is not taken for its low byte", () => {
    expect(policy.subject({ ...user, roles: ["ops"] }).can(SEARCH, "\u016fps-1")).toBe(false);
  });

  test("a lone surrogate is not taken for the replacement character", () => {
    const replaced = { ...user, roles: ["replaced"] };
    expect(search("a\ufffd", { user: replaced }).allowed).toBe(true);
    expectError(search("a\ud800", { user: replaced }), "bad-request", "surrogate");
    expectError(policy.decide({ user: { ...user, groups: ["a\ud83d", "\ude00b"] } }), "bad-request", "surrogate");
  });

  test("`__proto__` is a name like any other", () => {
    expect(JSON.stringify(search("__proto__").access)).toBe('{"__proto__":{}}');
    expect(JSON.stringify(search("__proto__", { fields: [] }).access)).toBe('{"__proto__":{"fields":[]}}');
    const asked = { index: [{ names: ["__proto__"], privileges: ["read"] }] };
    expect(JSON.stringify(policy.decide({ user, has_privileges: asked }).has_privileges.index)).toBe(
      '{"__proto__":{"read":true}}',
    );
    const metadata = JSON.parse('{"__proto__": {"staff": true}}');
    expect(policy.subject({ username: "a", metadata }).roles).toEqual(["outsider"]);
  });

  test("one byte over the limit is refused by name", () => {
    expectError(search("x".repeat(16385)), "limit", "16384 bytes");
    expectError(search("é".repeat(8193)), "limit", "16384 bytes");
    expectError(policy.decide({ user: { ...user, groups: ["x".repeat(16385)] } }), "limit", "16384 bytes");
  });
});

describe("a user's values", () => {
  const rolesWith = (others) => policy.decide({ user: { username: "a", metadata: { staff: true }, ...others } }).roles;

  test.each([0, 1023, 1024, 49_999])("the group at %i of 50,000 counts", (position) => {
    const groups = Array.from({ length: 50_000 }, (_, i) => `cn=group${i},dc=example`);
    expect(rolesWith({ groups })).toEqual([]);
    expect(rolesWith({ groups: groups.with(position, "cn=ops,dc=example") })).toEqual(["ops"]);
  });

  test("groups that overflow the input, or are not ASCII, stay apart", () => {
    const ops = "cn=ops,dc=example";
    expect(rolesWith({ groups: [...Array(9).fill("x".repeat(9000)), ops] })).toEqual(["ops"]);
    expect(rolesWith({ groups: ["é", ops, "😀"] })).toEqual(["ops"]);
    expect(rolesWith({ groups: ["cn=ops,", "dc=example", `x\0${ops}`, `${ops}\0`] })).toEqual([]);
  });

  test("a bigint is compared as a number", () => {
    expect(rolesWith({ metadata: { staff: true, level: 7n } })).toEqual(["senior"]);
  });

  test("a cycle, or lists that share their parts without end, are refused", () => {
    const cycle = [];
    cycle.push(cycle);
    expectError(policy.decide({ user: { username: "a", metadata: { level: cycle } } }), "limit", "cycle");
    let shared = ["x"];
    for (let i = 0; i < 30; i++) shared = [shared, shared];
    expectError(policy.decide({ user: { username: "a", metadata: { level: shared } } }), "limit", "values");
  });

  test("variables have a limit too", () => {
    const names = Array.from({ length: 20 }, (_, i) => `attr.jwt.v${i}`);
    const index_permissions = [{ index_patterns: names.map((name) => `\${${name}}`), allowed_actions: ["*"] }];
    const personal = searchGuardPolicy({ roles: { r: { index_permissions } } });
    const withLength = (length) => ({
      user: {
        username: "a",
        roles: ["r"],
        attributes: Object.fromEntries(names.map((name) => [name, "x".repeat(length)])),
      },
      action: SEARCH,
      indices: ["x".repeat(length)],
    });
    expect(personal.decide(withLength(16_000)).error.code).toBe("limit");
    expect(personal.decide(withLength(12_000)).allowed).toBe(true);
  });
});

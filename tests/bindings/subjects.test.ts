// A subject is an ordinary object: it stays right whatever is asked or made after it.

import { describe, expect, test } from "vitest";
import { elasticsearchPolicy, reading, SEARCH, searchGuardPolicy, WRITE } from "../support/policies.js";

const numbers = (count) => Array.from({ length: count }, (_, i) => i);
const entry = (patterns, others = {}) => ({ index_patterns: patterns, allowed_actions: ["SGS_READ"], ...others });

describe("subjects", () => {
  const policy = searchGuardPolicy({
    roles: {
      own: { index_permissions: [entry(["home-${user_name}", "team-${attr_jwt_team}"])] },
      logs: { index_permissions: [entry(["logs-*"])] },
      owned: { index_permissions: [entry(["mail"], { dls: '{"term": {"team": "${attr.jwt.team}"}}' })] },
    },
  });

  test("stay valid while the evaluator's ring goes round", () => {
    const kept = [];
    for (const i of numbers(60_000)) {
      const subject = policy.subject({ username: `u${i}`, roles: [i % 2 ? "own" : "logs"] });
      if (i % 5001 === 0) kept.push([i, subject]);
    }
    for (const [i, subject] of kept) {
      const answers = [`home-u${i}`, `home-u${i + 2}`, "logs-1"].map((index) => subject.can(SEARCH, index));
      expect(answers).toEqual([i % 2 === 1, false, i % 2 === 0]);
    }
  });

  test("do not see later changes to their user, or to their roles", () => {
    const user = { username: "ann", roles: ["own", "owned"], attributes: { "attr.jwt.team": "red" } };
    const subject = policy.subject(user);
    user.attributes["attr.jwt.team"] = "blue";
    user.roles.push("logs");
    subject.roles.push("logs");
    for (const i of numbers(30_000)) policy.subject({ username: `u${i}`, roles: ["logs"] });
    expect(["team-red", "team-blue", "logs-1"].map((index) => subject.can(SEARCH, index))).toEqual([
      true,
      false,
      false,
    ]);
    expect(subject.decide({ action: SEARCH, indices: ["mail"] })).toMatchObject({
      roles: ["own", "owned"],
      access: { mail: { queries: [{ term: { team: "red" } }] } },
    });
  });

  test("stay right while the cache of actions starts again", () => {
    const subject = policy.subject({ username: "ann", roles: ["logs"] });
    for (const i of numbers(2500)) {
      expect([subject.can(`${SEARCH}[${i}]`, "logs-1"), subject.can(`${WRITE}[${i}]`, "logs-1")]).toEqual([
        true,
        false,
      ]);
      expect(subject.can(SEARCH, "logs-1")).toBe(true);
    }
  });

  test("cannot use an index whose query needs a value that they lack", () => {
    const subject = policy.subject({ username: "ann", roles: ["owned", "logs"] });
    expect([subject.can(SEARCH, "mail"), subject.can(SEARCH, "mail")]).toEqual([false, false]);
    expect(subject.decide({ action: SEARCH, indices: ["logs-1", "mail"] })).toMatchObject({
      allowed: false,
      denied: ["mail"],
      error: { code: "missing-variable", message: expect.stringMatching(/`mail`.*attr.jwt.team/) },
    });
  });

  test("follow a new catalog, and keep the old one when the new is refused", () => {
    const subject = policy.subject({ username: "ann", roles: ["logs"] });
    policy.setCatalog({ old: { aliases: { "logs-all": {} } } });
    expect(() => policy.setCatalog({ aliases: [{ name: "a" }] })).toThrow("has no list of `indices`");
    expect(subject.can(SEARCH, "old")).toBe(true);
    policy.setCatalog(null);
    expect(subject.can(SEARCH, "old")).toBe(false);
  });
});

test("a name that many roles grant, each with its own query, gives only the user's", () => {
  const role = (i) => ({
    indices: [{ names: ["shared-*", "*"][i % 2], privileges: ["read"], query: { term: { id: i } } }],
  });
  const policy = elasticsearchPolicy({ roles: Object.fromEntries(numbers(200).map((i) => [`r${i}`, role(i)])) });
  for (const i of numbers(199)) {
    const user = { username: "ann", roles: [`r${i}`, `r${i + 1}`] };
    const { queries } = policy.decide({ user, action: SEARCH, indices: ["shared-1"] }).access["shared-1"];
    expect(queries.map(({ term }) => term.id).sort((a, b) => a - b)).toEqual([i, i + 1]);
  }
});

test("a user with 500 roles has each of them, and no other", () => {
  const roles = Object.fromEntries(numbers(1000).map((i) => [`r${i}`, reading(`a${i}-*`, `*-${i}-*`)]));
  const held = numbers(500).map((i) => `r${i * 2}`);
  const subject = elasticsearchPolicy({ roles }).subject({ username: "ann", roles: held });
  for (const i of numbers(1000)) {
    expect([subject.can(SEARCH, `a${i}-x`), subject.can(SEARCH, `x-${i}-x`)]).toEqual([i % 2 === 0, i % 2 === 0]);
  }
});

describe("filter", () => {
  const policy = elasticsearchPolicy({ roles: { reader: reading("logs-*", "журнал-*", "stream") } });
  policy.setCatalog({ data_streams: [{ name: "stream", backing_indices: [".ds-stream-1"] }] });
  const subject = policy.subject({ username: "ann", roles: ["reader"] });

  test("keeps the allowed names in order, however many there are", () => {
    const names = numbers(10_000).map((i) => `${["logs", "mail", i > 5000 ? "журнал" : "x"][i % 3]}-${i}`);
    expect(subject.filter(SEARCH, names)).toEqual(names.filter((name) => /^(logs|журнал)/.test(name)));
  });

  test("leaves out what `can` refuses, and no more", () => {
    const faulty = ["", "logs-*", "logs-1,mail", "logs-\ud800", `logs-${"a".repeat(20_000)}`];
    expect(subject.filter(SEARCH, ["logs-1", ...faulty, ".ds-stream-1", "logs-2::data"])).toEqual([
      "logs-1",
      ".ds-stream-1",
      "logs-2::data",
    ]);
  });

  test.each([[null], ["logs-1"], [["logs-1", 7]]])("gives nothing for %j", (names) => {
    expect(subject.filter(SEARCH, names)).toEqual([]);
  });
});

test("a subject says why its user could not be read", () => {
  const policy = elasticsearchPolicy({ roles: { r: reading("*") } });
  const user = { username: "ann", roles: ["r"] };
  expect(policy.subject(user).error).toBeUndefined();
  expect(policy.subject({ ...user, id: 7 }).error).toEqual({
    code: "bad-request",
    message: "unknown key `id` in `user`",
  });
  expect(policy.subject({ ...user, backend_roles: ["a"] }).error.message).toContain("use `user.groups`");
});

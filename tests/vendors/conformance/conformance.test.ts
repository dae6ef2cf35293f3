import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { expect, test } from "vitest";
import { problemWithCan, problemWithDecision, replay } from "./replay.js";
import { readSuites, SUITE_FILES } from "./suites.js";

test.each(SUITE_FILES)("%s: every decision is the recorded one", (file) => {
  const { total, failures } = replay({ compile, loadPolicy }, readSuites(file));
  expect(failures.slice(0, 3)).toEqual([]);
  expect(total).toBeGreaterThan(50);
});

test("the comparison ignores the order of queries and keys, and nothing else about them", () => {
  const decision = (...queries) => ({ roles: [], allowed: true, denied: [], access: { i: { queries } } });
  expect(problemWithDecision(decision({ a: 1, b: 2 }, { c: 3 }), decision({ c: 3 }, { b: 2, a: 1 }))).toBeUndefined();
  expect(problemWithDecision(decision({ a: 1 }), decision({ a: "1" }))).toBeDefined();
  expect(problemWithDecision(decision({ a: 1 }), { ...decision(), access: { i: {} } })).toBeDefined();
  expect(problemWithDecision({ allowed: false, error: { code: "x" } }, { roles: [], allowed: false })).toBeDefined();
});

test("a `can` that differs from `decide` is a failure", () => {
  const policy = { subject: () => ({ can: () => true, filter: (_, names) => names.slice(0, 2) }) };
  const request = { user: { username: "u" }, action: "a", indices: ["i", "j"] };
  expect(problemWithCan(policy, request, { allowed: false, denied: ["j"] })).toContain("`j`");
  expect(problemWithCan(policy, request, { allowed: true, denied: [] })).toBeUndefined();
  const longer = { ...request, indices: ["i", "j", "k"] };
  expect(problemWithCan(policy, longer, { allowed: true, denied: [] })).toContain("`filter`");
});

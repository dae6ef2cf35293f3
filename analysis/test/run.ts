// Runs tests against a policy. It also explains failures, and finds what no test touched.

import { type Decision, internalUser, type Policy, type User } from "../../bindings/index.js";
import { textOf } from "../../bindings/internal.js";
import type { PolicyFiles } from "../../compiler/index.js";
import type { Place } from "../../compiler/internal.js";
import type { Explainer } from "../explain/explainer.js";
import type { Explanation } from "../explain/types.js";
import { differences } from "./expectation.js";
import { readTests, type TestCase } from "./read-tests.js";

/** Explaining compiles probes, so past this many failures only the differences are given. */
const MAX_EXPLANATIONS = 50;

export interface TestResult {
  name: string;
  place: Place;
  passed: boolean;
  /** One sentence for each way in which the decision is not as expected. */
  differences: string[];
  decision: Decision;
  /** For a failure. */
  explanation?: Explanation;
}

export interface TestRun {
  passed: boolean;
  results: TestResult[];
  /** The roles that no test's user holds, and the enabled mappings that none matches. */
  untouched: Record<"roles" | "mappings", { name: string; place: Place }[]>;
}

export function runTestFiles(explainer: Explainer, testFiles: PolicyFiles): TestRun {
  const { model } = explainer;
  const tests = readTests(testFiles, internalUsers(explainer.policy));
  const runs = tests.map((test) => ({ test, result: runTest(explainer.policy, test) }));
  const failures = runs.filter(({ result }) => !result.passed);
  for (const { test, result } of failures.slice(0, MAX_EXPLANATIONS))
    result.explanation = explainer.explain(test.request);

  const answered = runs.filter(({ result }) => !result.decision.error);
  const roles = new Set(
    answered.flatMap(({ test, result }) => [...(result.decision.roles ?? []), ...(test.request.limited_by ?? [])]),
  );
  const mappings = new Set(answered.flatMap(({ test }) => explainer.matchingMappings(test.request.user)));
  const named = ({ name, place }: { name: string; place: Place }) => ({ name, place });
  return {
    passed: failures.length === 0,
    results: runs.map(({ result }) => result),
    untouched: {
      roles: model.roles.filter(({ name, builtIn }) => !builtIn && !roles.has(name)).map(named),
      mappings: model.mappings.filter((mapping) => mapping.enabled && !mappings.has(mapping)).map(named),
    },
  };
}

function runTest(policy: Policy, { name, place, request, expected }: TestCase): TestResult {
  const decision = policy.decide(request);
  const found = differences(expected, decision);
  return { name, place, passed: found.length === 0, differences: found, decision };
}

function internalUsers(policy: Policy): Map<string, User> {
  const names = textOf(policy).login.internalUsers.map(({ name }) => name);
  return new Map(names.map((name) => [name, internalUser(policy, name) ?? { username: name }]));
}

// Compares rolecast's answers for one generated suite with those of a real engine, and keeps the counts.

import { type Decision, type DecisionRequest, type Dialect, loadPolicy, type Policy } from "rolecast";
import { compile, PolicyError } from "rolecast/compiler";
import { load, problemWithCan, problemWithDecision } from "../conformance/replay.js";
import type { GeneratedSuite } from "./generators/random.js";

/** The engine's answer to `load`. */
export interface Loading {
  readonly skipped?: string[];
  readonly error?: { message: string };
}

export interface Difference {
  readonly problem: string;
  /** Absent when the two differ on whether the policy loads. */
  readonly request?: DecisionRequest;
  readonly expected: unknown;
  readonly actual: unknown;
}

export class Tally {
  policies = 0;
  /** Refused by both sides. Their requests are not cases. */
  refusedPolicies = 0;
  cases = 0;
  agreed = 0;
  /** Of those agreed. They show whether the generator reaches both verdicts. */
  granted = 0;
  errors = 0;
  differences = 0;
  readonly excused = new Map<string, number>();

  compare(dialect: Dialect, suite: GeneratedSuite, loading: Loading, decisions: readonly Decision[]): Difference[] {
    this.policies++;
    const found = this.#compareSuite(dialect, suite, loading, decisions);
    this.differences += found.length;
    return found;
  }

  #compareSuite(
    dialect: Dialect,
    suite: GeneratedSuite,
    loading: Loading,
    decisions: readonly Decision[],
  ): Difference[] {
    const isRefused = loading.error !== undefined || (!suite.skipInvalid && (loading.skipped?.length ?? 0) > 0);
    let policy: Policy;
    try {
      policy = load({ compile, loadPolicy }, { ...suite, dialect });
    } catch (problem) {
      if (!isRefused || !(problem instanceof PolicyError)) {
        return [{ problem: "the policy does not load", expected: loading, actual: String(problem) }];
      }
      this.refusedPolicies++;
      return [];
    }
    if (isRefused) return [{ problem: "the engine refuses the policy", expected: loading, actual: "it loads" }];
    return suite.requests.flatMap((request, i) => this.#compareCase(policy, suite, request, decisions[i]) ?? []);
  }

  #compareCase(
    policy: Policy,
    suite: GeneratedSuite,
    request: DecisionRequest,
    expected: Decision,
  ): Difference | undefined {
    this.cases++;
    const actual = policy.decide(request);
    const canProblem = problemWithCan(policy, request, actual);
    if (canProblem !== undefined) return { problem: canProblem, request, expected, actual };

    const problem = problemWithDecision(expected, actual);
    if (problem === undefined) {
      this.agreed++;
      if (actual.allowed) this.granted++;
      if (actual.error) this.errors++;
      return undefined;
    }
    const excuse = suite.excuse?.(request, expected, actual);
    if (excuse === undefined) return { problem, request, expected, actual };
    this.excused.set(excuse, (this.excused.get(excuse) ?? 0) + 1);
    return undefined;
  }

  toString(): string {
    const count = (value: number): string => value.toLocaleString("en-US");
    return [
      `${count(this.agreed)} of ${count(this.cases)} cases agree; ${count(this.differences)} differences`,
      `${count(this.granted)} grants and ${count(this.errors)} errors among those that agree`,
      `${count(this.policies)} policies, of which both sides refuse ${count(this.refusedPolicies)}`,
      ...[...this.excused].map(([reason, cases]) => `${count(cases)} cases differ on purpose: ${reason}`),
    ].join("\n  ");
  }
}

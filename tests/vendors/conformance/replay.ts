// Replays recorded decisions against rolecast. It imports nothing and uses no API of Node's, so every host can run it.

import type { Decision, DecisionRequest, Dialect, loadPolicy, Policy } from "rolecast";
import type { compile } from "rolecast/compiler";

export interface Product {
  readonly compile: typeof compile;
  readonly loadPolicy: typeof loadPolicy;
}

export interface PolicySource {
  readonly dialect: Dialect;
  readonly files: Record<string, string>;
  readonly skipInvalid?: boolean;
  readonly catalog?: object;
}

export interface Cases {
  readonly name: string;
  readonly cases: readonly { request: DecisionRequest; expected: Decision }[];
}

export type Suite = PolicySource & Cases;

export interface Failure {
  readonly suite: string;
  readonly request: DecisionRequest;
  readonly expected: Decision;
  readonly actual: Decision;
  readonly problem: string;
}

interface Outcome {
  readonly total: number;
  readonly failures: Failure[];
}

/** Reads the text of a `.ndjson` file. */
export function parseSuites<Each extends Cases = Suite>(text: string): Each[] {
  return text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

export function load({ compile, loadPolicy }: Product, { files, dialect, skipInvalid, catalog }: PolicySource): Policy {
  const policy = loadPolicy(compile(files, { dialect, skipInvalid }).bytecode);
  if (catalog) policy.setCatalog(catalog);
  return policy;
}

/** Throws if a suite's policy does not load. */
export function replay(product: Product, suites: readonly Suite[]): Outcome {
  return replayOn(suites, (suite) => load(product, suite));
}

export function replayOn<Each extends Cases>(suites: readonly Each[], policyOf: (suite: Each) => Policy): Outcome {
  const failures: Failure[] = [];
  let total = 0;
  for (const suite of suites) {
    const policy = policyOf(suite);
    for (const { request, expected } of suite.cases) {
      total++;
      const actual = policy.decide(request);
      const problem = problemWithCan(policy, request, actual) ?? problemWithDecision(expected, actual);
      if (problem !== undefined) failures.push({ suite: suite.name, request, expected, actual, problem });
    }
  }
  return { total, failures };
}

export function problemWithDecision(expected: Decision, actual: Decision): string | undefined {
  return essence(expected) === essence(actual) ? undefined : "the decision differs";
}

/** `can` takes a path of its own through the evaluator, so it is compared with `decide` wherever it can be asked. */
export function problemWithCan(policy: Policy, request: DecisionRequest, decision: Decision): string | undefined {
  const { user, action, indices, fields: _fields, ...others } = request;
  if (action === undefined || indices?.length === 0 || Object.values(others).some((value) => value !== undefined)) {
    return undefined;
  }
  const subject = policy.subject(user);
  if (indices === undefined) {
    return subject.can(action) === decision.allowed ? undefined : "`can` differs from `decide`";
  }
  const differing = indices.find((index) => {
    const alone = decision.denied
      ? !decision.denied.includes(index)
      : subject.decide({ action, indices: [index] }).allowed;
    return subject.can(action, index) !== alone;
  });
  if (differing !== undefined) return `\`can\` differs from \`decide\` on \`${differing}\``;
  const oneByOne = indices.filter((index) => subject.can(action, index));
  return canonical(subject.filter(action, indices)) === canonical(oneByOne) ? undefined : "`filter` differs from `can`";
}

/** The part of a decision that the engines fix, as comparable text. Of an error that is only the refusal. */
function essence({ error, roles, allowed, denied, access, has_privileges, tenant }: Decision): string {
  if (error) return canonical({ error: true, allowed });
  const indices = Object.entries(access ?? {}).map(([name, { queries, limited_by_queries, fields, masked }]) => [
    name,
    { queries: asSet(queries), limited_by_queries: asSet(limited_by_queries), fields, masked },
  ]);
  return canonical({ roles, allowed, denied, access: access && Object.fromEntries(indices), has_privileges, tenant });
}

function asSet(queries: readonly unknown[] | undefined): string[] | undefined {
  return queries && [...new Set(queries.map(canonical))].sort();
}

/** JSON with sorted keys. */
function canonical(value: unknown): string {
  return JSON.stringify(value, (_key, item) => {
    if (typeof item !== "object" || item === null || Array.isArray(item)) return item;
    return Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

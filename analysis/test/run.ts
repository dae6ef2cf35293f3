// Runs tests against a policy. It also explains failures, and lists the roles and mappings that no test uses.

import { type Diagnostic, PolicyError, type PolicyFiles } from "../../compiler/index.js";
import { type Place, Report, withEndPositions } from "../../compiler/internal.js";
import type { Explainer } from "../explain/explainer.js";
import type { Explanation } from "../explain/types.js";
import type { Answer } from "../questions/types.js";
import { catalogHelp } from "../warnings/missing-catalog.js";
import { KEY_SYNTAX, type OptionSyntax } from "../warnings/types.js";
import { differences } from "./expectation.js";
import { NAME_CODES } from "./names.js";
import { prove } from "./never/prove.js";
import type { Violation } from "./never/types.js";
import { type NeverTest, type RequestTest, readTests } from "./read-tests.js";
import { warnOfWeakDenial } from "./weak-denials.js";

/** Explaining a decision is slow, so further failures list only their differences. */
const MAX_EXPLANATIONS = 50;

export interface TestResult {
  name: string;
  place: Place;
  passed: boolean;
  /** One sentence for each way in which the result is not as expected. */
  differences: string[];
  /** For a `never` test, it is the decision of the first violation, and `{ allowed: false }` if there is none. */
  decision: Answer;
  /** For a failed request. */
  explanation?: Explanation;
  /** For a `never` test. */
  violations?: Violation[];
}

export interface TestRun {
  passed: boolean;
  results: TestResult[];
  /** The roles that no test's user has and no failed rule names, and the enabled mappings that match none of them. */
  untouched: Record<"roles" | "mappings", { name: string; place: Place }[]>;
  /** About the tests, such as an unknown action or an answer that depends on a missing catalog. */
  warnings: Diagnostic[];
}

/** `catalogSyntax` says how to give a catalog. Throws a `PolicyError` for the errors in the tests files. */
export function runTestFiles(explainer: Explainer, testFiles: PolicyFiles, catalogSyntax = KEY_SYNTAX): TestRun {
  const syntax: OptionSyntax = (option, value) => {
    if (option === "catalog") return catalogSyntax(option, value);
    return KEY_SYNTAX(option === "index" ? "indices" : option, value);
  };
  const report = new Report();
  const diagnostics = (): Diagnostic[] => withEndPositions(report.diagnostics, testFiles);
  const tests = readTests(testFiles, explainer.model, explainer.policy, report);
  if (report.hasErrors) throw new PolicyError(diagnostics());

  const runs = tests.map((test) => ({
    test,
    result: "never" in test ? runNever(explainer, test) : runRequest(explainer, test, syntax, report),
  }));
  if (report.hasErrors) throw new PolicyError(diagnostics());
  const onIndices = tests.find((test) => "never" in test && test.never.indices);
  if (onIndices && explainer.catalog == null) {
    const message =
      "without a catalog, `never` cannot see roles that reach these indices through an alias or a data stream";
    report.warn(onIndices.place, "missing-catalog", message, catalogHelp(syntax));
  }

  const requests = runs.flatMap(({ test, result }) => ("request" in test ? [{ test, result }] : []));
  const failures = requests.filter(({ result }) => !result.passed);
  for (const { test, result } of failures.slice(0, MAX_EXPLANATIONS)) {
    result.explanation = explainer.explain(test.request, syntax);
  }
  const results = runs.map(({ result }) => result);
  const violations = results.flatMap((result) => result.violations ?? []);
  const passed = results.every((result) => result.passed);
  return { passed, results, untouched: untouchedBy(explainer, requests, violations), warnings: diagnostics() };
}

function runRequest(explainer: Explainer, test: RequestTest, syntax: OptionSyntax, report: Report): TestResult {
  const { name, place, request, expected } = test;
  const { warnings, ...decision } = explainer.check(request, syntax);
  // The names were checked where they are written.
  for (const { code, message, help } of warnings.filter((each) => !NAME_CODES.includes(each.code))) {
    report.warn(place, code, message, help);
  }
  if (decision.error?.code === "unknown-privilege" && request.privilege !== undefined) {
    report.error(place, "unknown-privilege", decision.error.message);
  }
  warnOfWeakDenial(test, decision, report);
  const found = differences(expected, decision);
  if (request.fields && expected.allowed === false && decision.allowed) {
    const message = "a hidden field does not deny a request, so `fields` has no bearing on `allowed`";
    const help = "list the readable fields under `expect.access.INDEX.fields`, or write a `never` test with `fields`";
    report.warn(place, "fields-do-not-deny", message, help);
  }
  return { name, place, passed: found.length === 0, differences: found, decision };
}

function runNever({ model, policy, catalog }: Explainer, { name, place, never }: NeverTest): TestResult {
  const { violations, limit } = prove(never, model, policy, catalog);
  const found = [...violations.map(describeViolation), ...(limit ? [`the rule could not be proved: ${limit}`] : [])];
  const decision = violations[0]?.decision ?? { allowed: false };
  return { name, place, passed: found.length === 0, differences: found, decision, violations };
}

function describeViolation({ role, combined_with, request: { action, indices, fields } }: Violation): string {
  const partner = combined_with === undefined ? "" : `, combined with role \`${combined_with}\`,`;
  const where = indices ? ` on \`${indices[0]}\`` : "";
  const field = fields ? `, with the field \`${fields[0]}\`` : "";
  return `role \`${role}\`${partner} grants \`${action}\`${where}${field}`;
}

function untouchedBy(
  explainer: Explainer,
  runs: readonly { test: RequestTest; result: TestResult }[],
  violations: readonly Violation[],
): TestRun["untouched"] {
  const { model } = explainer;
  const answered = runs.filter(({ result }) => !result.decision.error);
  const roles = new Set(
    answered.flatMap(({ test, result }) => [...(result.decision.roles ?? []), ...(test.request.limited_by ?? [])]),
  );
  for (const { role } of violations) roles.add(role);
  const mappings = new Set(answered.flatMap(({ test }) => explainer.matchingMappings(test.request.user)));
  const named = ({ name, place }: { name: string; place: Place }) => ({ name, place });
  return {
    roles: model.roles.filter(({ name, builtIn }) => !builtIn && !roles.has(name)).map(named),
    mappings: model.mappings.filter((mapping) => mapping.enabled && !mappings.has(mapping)).map(named),
  };
}

// Runs tests files against a policy's files.

import type { PolicyFiles } from "../../compiler/index.js";
import { readPolicy } from "../../compiler/internal.js";
import { Explainer } from "../explain/explainer.js";
import type { ExplainOptions } from "../explain/index.js";
import { runTestFiles, type TestResult, type TestRun } from "./run.js";

export type { Violation } from "./never/types.js";
export type { TestResult, TestRun };

/** Both arguments go from file names to contents. Throws a `PolicyError` for the errors in either.
 * @example runTests(files, { "tests.yml": text }).passed */
export function runTests(files: PolicyFiles, testFiles: PolicyFiles, options: ExplainOptions = {}): TestRun {
  const { catalog, ...compileOptions } = options;
  return runTestFiles(new Explainer(readPolicy(files, compileOptions).model, catalog), testFiles);
}

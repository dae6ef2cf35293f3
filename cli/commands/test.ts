// `rolecast test`: named requests against the decisions that are expected of them.

import type { Command } from "commander";
import { EXIT_DONE, EXIT_NO } from "../exit.js";
import { single } from "../options/parsers.js";
import { addCatalogOption, addPolicyOptions, type PolicyOptions } from "../options/policy.js";
import { printJson } from "../output/terminal.js";

interface Options extends PolicyOptions {
  readonly json?: boolean;
  readonly junit?: string;
}

export function addTest(program: Command): void {
  const command = program
    .command("test")
    .description("check that a policy gives the decisions that you expect")
    .argument("<policy>", "a folder or a file")
    .argument("<tests...>", "YAML files of tests, or folders of them")
    .option("--json", "print the results as JSON")
    .option("--junit <file>", "also write the results as JUnit XML", single)
    .addHelpText(
      "after",
      `
A tests file:
  users:
    ann: {roles: [log_reader]}
  tests:
    - name: operators read the logs
      request: {user: ann, rest: "GET /logs-1/_search"}
      expect: {allowed: true}
    - name: only shippers write to them
      never: {privilege: write, indices: ["logs-*"], except_roles: [log_shipper], except_unused_built_ins: true}

Exit status: 0 all passed, 1 a test failed, 2 bad input.

Examples:
  rolecast test policy/ tests.yml
  rolecast test policy/ tests/ --catalog catalog.json --junit report.xml`,
    )
    .action(run);
  addCatalogOption(addPolicyOptions(command));
}

async function run(path: string, testPaths: string[], options: Options): Promise<void> {
  const { runTestFiles } = await import("../../analysis/internal.js");
  const { openExplainer } = await import("../input/explainer.js");
  const { readTestFiles } = await import("../input/tests.js");
  const { printDiagnostics } = await import("../output/diagnostics.js");
  const { withProgress } = await import("../output/progress.js");
  const { printTestRun, writeJunit } = await import("../output/test-run.js");
  const { flagSyntax } = await import("../output/warnings.js");
  const testFiles = readTestFiles(testPaths);
  const explainer = await openExplainer(path, options);
  const testRun = withProgress("testing", () => runTestFiles(explainer, testFiles, flagSyntax));
  process.exitCode = testRun.passed ? EXIT_DONE : EXIT_NO;

  printDiagnostics(testRun.warnings);
  if (options.json) printJson(testRun);
  else printTestRun(testRun);
  if (options.junit !== undefined) writeJunit(options.junit, testRun);
}

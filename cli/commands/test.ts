// `rolecast test`: named requests against the decisions that are expected of them.

import type { Command } from "commander";
import { EXIT_DONE, EXIT_NO } from "../exit.js";
import { single } from "../options/parsers.js";
import { addCatalogOption, addPolicyOptions, type PolicyOptions } from "../options/policy.js";
import { printJson } from "../output/terminal.js";

interface Options extends PolicyOptions {
  readonly catalog?: string;
  readonly json?: boolean;
  readonly junit?: string;
}

export function addTest(program: Command): void {
  const command = program
    .command("test")
    .description("check that a policy gives the decisions that you expect")
    .argument("<policy>", "a folder or a file")
    .argument("<tests...>", "YAML files of named requests and expected decisions")
    .option("--json", "print the results as JSON")
    .option("--junit <file>", "also write the results as JUnit XML", single)
    .addHelpText(
      "after",
      `
A tests file:
  users:
    ann: {groups: [ops]}
  tests:
    - name: operators read the logs
      request: {user: ann, action: "indices:data/read/search", indices: [logs-1]}
      expect: {allowed: true}

Exit status: 0 all passed, 1 a test failed, 2 bad input.

Examples:
  rolecast test policy/ tests.yml
  rolecast test policy/ tests/*.yml --catalog catalog.json --junit report.xml`,
    )
    .action(run);
  addCatalogOption(addPolicyOptions(command));
}

async function run(path: string, testPaths: string[], options: Options): Promise<void> {
  const { runTestFiles } = await import("../../analysis/internal.js");
  const { openExplainer } = await import("../input/explainer.js");
  const { readFile } = await import("../input/files.js");
  const { withProgress } = await import("../output/progress.js");
  const { printTestRun, writeJunit } = await import("../output/test-run.js");
  const testFiles = Object.fromEntries(testPaths.map((file) => [file, readFile(file)]));
  const explainer = await openExplainer(path, options);
  const testRun = withProgress("testing", () => runTestFiles(explainer, testFiles));
  process.exitCode = testRun.passed ? EXIT_DONE : EXIT_NO;

  if (options.json) printJson(testRun);
  else printTestRun(testRun);
  if (options.junit !== undefined) writeJunit(options.junit, testRun);
}

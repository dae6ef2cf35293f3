// `rolecast lint`: what compiles, but is probably a mistake.

import { type Command, Option } from "commander";
import { EXIT_DONE, EXIT_NO } from "../exit.js";
import { collect } from "../options/parsers.js";
import { addPolicyOptions, type PolicyOptions } from "../options/policy.js";
import type { FindingsOutput } from "../output/findings/print.js";

/** For each value of `--fail-on`, the severities that make the command exit 1. */
const FAILING_SEVERITIES = {
  error: ["error"],
  warning: ["error", "warning"],
  note: ["error", "warning", "note"],
  never: [] as string[],
};

interface Options extends PolicyOptions {
  readonly format: FindingsOutput["format"];
  readonly json?: boolean;
  readonly failOn: keyof typeof FAILING_SEVERITIES;
  readonly disable?: string[];
}

export function addLint(program: Command): void {
  const command = program
    .command("lint")
    .description("find likely mistakes in a policy")
    .argument("[policy...]", "folders or files; files of one folder are read together", ["."])
    .addOption(
      new Option("--format <name>", "the output format; github writes annotations for GitHub Actions")
        .choices(["text", "json", "sarif", "github"])
        .default("text"),
    )
    .addOption(new Option("--json", "the same as --format json").conflicts("format"))
    .addOption(
      new Option("--fail-on <severity>", "the lowest severity that makes the command exit 1")
        .choices(Object.keys(FAILING_SEVERITIES))
        .default("note"),
    )
    .option("--disable <codes>", "leave out these findings; repeat it, or separate the codes by commas", collect)
    .addHelpText(
      "after",
      `
To switch a finding off at one place, write "# rolecast-ignore CODE" on its line or above its block.
Exit status: 0 nothing found, 1 findings, 2 the policy does not compile.

Examples:
  rolecast lint
  rolecast lint policy/ --fail-on warning
  rolecast lint policy/ --disable covered-pattern --format sarif > rolecast.sarif`,
    )
    .action((paths: string[], options: Options) => run(paths, options, program.version() ?? ""));
  addPolicyOptions(command);
}

async function run(paths: string[], options: Options, version: string): Promise<void> {
  const { lint } = await import("../../analysis/index.js");
  const { PolicyError } = await import("../../compiler/index.js");
  const { compileOptionsOf } = await import("../input/policy.js");
  const { readPolicies } = await import("../input/several-paths.js");
  const { printCompileErrors, printFindings } = await import("../output/findings/print.js");
  const { withProgress } = await import("../output/progress.js");
  const output: FindingsOutput = { format: options.json ? "json" : options.format, version };
  const disable = (options.disable ?? []).flatMap((list) => list.split(","));
  try {
    const policies = await readPolicies(paths, options);
    const results = withProgress(`linting ${paths.join(" ")}`, () =>
      policies.map((files) => lint(files, { ...compileOptionsOf(options), disable })),
    );
    const result = {
      ...results[0],
      findings: results.flatMap(({ findings }) => findings),
      warnings: results.flatMap(({ warnings }) => warnings),
    };
    const fails = result.findings.some(({ severity }) => FAILING_SEVERITIES[options.failOn].includes(severity));
    process.exitCode = fails ? EXIT_NO : EXIT_DONE;
    printFindings(result, output);
  } catch (error) {
    if (error instanceof PolicyError) printCompileErrors(error.diagnostics, output);
    throw error;
  }
}

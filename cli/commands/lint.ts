// `rolecast lint`: what compiles, but is probably a mistake.

import { type Command, Option } from "commander";
import { EXIT_DONE, EXIT_NO } from "../exit.js";
import { collect } from "../options/parsers.js";
import { addPolicyOptions, type PolicyOptions } from "../options/policy.js";

interface Options extends PolicyOptions {
  readonly format: "text" | "json" | "sarif";
  readonly json?: boolean;
  readonly disable?: string[];
}

export function addLint(program: Command): void {
  const command = program
    .command("lint")
    .description("find likely mistakes in a policy")
    .argument("<policy>", "a folder or a file")
    .addOption(
      new Option("--format <name>", "sarif is for code scanning").choices(["text", "json", "sarif"]).default("text"),
    )
    .addOption(new Option("--json", "the same as --format json").conflicts("format"))
    .option("--disable <codes>", "leave out these findings; repeat it, or separate the codes by commas", collect)
    .addHelpText(
      "after",
      `
To switch a finding off at one place, write "# rolecast-ignore CODE" on its line or above its block.
Exit status: 0 nothing found, 1 findings, 2 bad input.

Examples:
  rolecast lint policy/
  rolecast lint policy/ --disable covered-pattern --format sarif > rolecast.sarif`,
    )
    .action(run);
  addPolicyOptions(command);
}

async function run(path: string, { format, json, disable = [], dialect, skipInvalid }: Options): Promise<void> {
  const { lint } = await import("../../analysis/index.js");
  const { readPolicyFiles } = await import("../input/policy.js");
  const { printFindings } = await import("../output/findings.js");
  const { withProgress } = await import("../output/progress.js");
  const files = await readPolicyFiles(path);
  const codes = disable.flatMap((list) => list.split(","));
  const result = withProgress(`linting ${path}`, () => lint(files, { dialect, skipInvalid, disable: codes }));
  process.exitCode = result.findings.length > 0 ? EXIT_NO : EXIT_DONE;
  printFindings(result, json ? "json" : format);
}

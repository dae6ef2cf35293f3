// `rolecast diff`: what a change to a policy does.

import { type Command, Option } from "commander";
import { EXIT_DONE, EXIT_NO } from "../exit.js";
import { addCatalogOption, addPolicyOptions, type PolicyOptions } from "../options/policy.js";

interface Options extends PolicyOptions {
  readonly format: "text" | "json" | "markdown";
  readonly json?: boolean;
  readonly failOn: "change" | "widening";
  readonly catalog?: string;
}

export function addDiff(program: Command): void {
  const command = program
    .command("diff")
    .description("show who gains and loses what between two policies")
    .argument("<old>", "a folder or a file")
    .argument("<new>", "a folder or a file")
    .addOption(
      new Option("--format <name>", "markdown suits a pull request")
        .choices(["text", "json", "markdown"])
        .default("text"),
    )
    .addOption(new Option("--json", "the same as --format json").conflicts("format"))
    .addOption(
      new Option("--fail-on <what>", "with widening, a change that only narrows exits 0")
        .choices(["change", "widening"])
        .default("change"),
    )
    .addHelpText(
      "after",
      `
Exit status: 0 the same meaning, 1 a change or a doubt, 2 bad input.

Examples:
  rolecast diff deployed/ policy/
  rolecast diff deployed/ policy/ --fail-on widening --format markdown > comment.md`,
    )
    .action(run);
  addCatalogOption(addPolicyOptions(command));
}

async function run(oldPath: string, newPath: string, options: Options): Promise<void> {
  const { diff } = await import("../../analysis/index.js");
  const { readCatalogFile } = await import("../input/catalog.js");
  const { readPolicyFiles } = await import("../input/policy.js");
  const { printDiff } = await import("../output/diff.js");
  const { withProgress } = await import("../output/progress.js");
  const { dialect, skipInvalid, failOn } = options;
  const oldFiles = await readPolicyFiles(oldPath);
  const newFiles = await readPolicyFiles(newPath);
  const catalog = readCatalogFile(options.catalog);
  const result = withProgress(`comparing ${oldPath} with ${newPath}`, () =>
    diff(oldFiles, newFiles, { dialect, skipInvalid, catalog }),
  );
  const passes = result.verdict === "same" || (result.verdict === "narrows" && failOn === "widening");
  process.exitCode = passes ? EXIT_DONE : EXIT_NO;
  printDiff(result, options.json ? "json" : options.format);
}

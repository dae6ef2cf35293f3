// `rolecast diff`: what a change to a policy does.

import { type Command, Option } from "commander";
import { EXIT_DONE, EXIT_NO, InputError } from "../exit.js";
import { single } from "../options/parsers.js";
import { addCatalogOption, addPolicyOptions, type PolicyOptions } from "../options/policy.js";

interface Options extends PolicyOptions {
  readonly format: "text" | "json" | "markdown";
  readonly json?: boolean;
  readonly failOn: "change" | "widening";
  readonly toRelease?: string;
}

export function addDiff(program: Command): void {
  const command = program
    .command("diff")
    .description("show who gains and loses what between two policies")
    .argument("<old>", "the policy before the change; a Terraform plan alone is compared with its prior state")
    .argument("[new]", "the policy after the change; with --to-release it defaults to the old one")
    .option("--to-release <version>", "read the new policy as this release would, to preview an upgrade", single)
    .addOption(
      new Option("--format <name>", "the output format; use markdown for a comment on a pull request")
        .choices(["text", "json", "markdown"])
        .default("text"),
    )
    .addOption(new Option("--json", "the same as --format json").conflicts("format"))
    .addOption(
      new Option("--fail-on <what>", "when to exit 1: on any change, or only if access may widen")
        .choices(["change", "widening"])
        .default("change"),
    )
    .addHelpText(
      "after",
      `
Exit status: 0 access is the same, 1 it changes or cannot be proved the same, 2 bad input.

Examples:
  rolecast diff deployed/ policy/
  rolecast diff main:policy policy/
  rolecast diff plan.json
  rolecast diff deployed/ policy/ --fail-on widening --format markdown > comment.md
  rolecast diff policy/ --release 7.17 --to-release 9.5`,
    )
    .action(run);
  addCatalogOption(addPolicyOptions(command));
}

async function run(oldPath: string, newPath: string | undefined, options: Options): Promise<void> {
  const { diff } = await import("../../analysis/index.js");
  const { readPolicyInput, sidesOfPlan } = await import("../input/policy.js");
  const { printDiff } = await import("../output/diff.js");
  const { withProgress } = await import("../output/progress.js");
  const { failOn, toRelease } = options;
  const first = await readPolicyInput(oldPath, options);
  const second = newPath === undefined ? first : await readPolicyInput(newPath, options);
  const [before, after] = (newPath ?? toRelease) === undefined ? (sidesOfPlan(first) ?? []) : [first, second];
  if (before === undefined || after === undefined) {
    throw new InputError(
      "missing the new policy",
      "give two policies, a plan from `terraform show -json`, or one policy and `--to-release`",
    );
  }
  const catalog = after.catalog ?? before.catalog;
  const result = withProgress(`comparing ${oldPath} with ${newPath ?? toRelease ?? "its prior state"}`, () =>
    diff(before.files, after.files, { ...after.compileOptions, catalog, toRelease }),
  );
  const passes = result.verdict === "same" || (result.verdict === "narrows" && failOn === "widening");
  process.exitCode = passes ? EXIT_DONE : EXIT_NO;
  printDiff(result, options.json ? "json" : options.format);
}

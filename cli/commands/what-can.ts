// `rolecast what-can`: everything that one user may do.

import type { Command } from "commander";
import { addCatalogOption, addPolicyOptions, type PolicyOptions } from "../options/policy.js";
import { addUserOptions, type UserOptions } from "../options/request.js";

interface Options extends PolicyOptions, UserOptions {
  readonly json?: boolean;
}

export function addWhatCan(program: Command): void {
  const command = program
    .command("what-can")
    .description("list everything that a user may do")
    .argument("<policy>", "a folder or a file")
    .option("--json", "print the list as JSON")
    .addHelpText(
      "after",
      `
With a catalog, it also lists the indices that the user can reach.
Exit status: 0 done, 2 bad input.

Examples:
  rolecast what-can policy/ --user ann --group ops
  rolecast what-can policy/ --role log_reader --catalog catalog.json`,
    )
    .action(run);
  addUserOptions(addCatalogOption(addPolicyOptions(command)));
}

async function run(path: string, options: Options): Promise<void> {
  const { whatCanWith } = await import("../../analysis/internal.js");
  const { openExplainer } = await import("../input/explainer.js");
  const { userFrom } = await import("../input/user.js");
  const { withProgress } = await import("../output/progress.js");
  const { printJson } = await import("../output/terminal.js");
  const { flagSyntax, printWarnings } = await import("../output/warnings.js");
  const { printWhatCan } = await import("../output/what-can.js");

  const explainer = await openExplainer(path, options);
  const user = await userFrom(options, explainer.policy);
  const result = withProgress("listing privileges", () => whatCanWith(explainer, user, flagSyntax));
  printWarnings(result.warnings);
  if (options.json) printJson(result);
  else printWhatCan(user, result);
}

// `rolecast who-can`: the roles that grant something, and who has them.

import type { Command } from "commander";
import { EXIT_DONE, EXIT_NO, InputError } from "../exit.js";
import { single } from "../options/parsers.js";
import { addCatalogOption, addPolicyOptions, type PolicyOptions } from "../options/policy.js";
import { addOperationOptions, type OperationOptions } from "../options/request.js";

interface Options extends PolicyOptions, OperationOptions {
  readonly index?: string;
  readonly json?: boolean;
}

export function addWhoCan(program: Command): void {
  const command = program
    .command("who-can")
    .description("list the roles that grant something, and who has them")
    .argument("<policy>", "a folder or a file")
    .option("--json", "print the answer as JSON")
    .addHelpText(
      "after",
      `
Exit status: 0 some role grants all or part of it, 1 none does, 2 bad input.

Examples:
  rolecast who-can policy/ --privilege write --index 'logs-*'
  rolecast who-can policy/ --rest 'DELETE /logs-1'
  rolecast who-can policy/ --action cluster:admin/settings/update --json`,
    )
    .action(run);
  addOperationOptions(addCatalogOption(addPolicyOptions(command)).optionsGroup("The question:")).option(
    "-i, --index <name>",
    "an index, alias or data stream; with --privilege, also a wildcard",
    single,
  );
}

async function run(path: string, options: Options): Promise<void> {
  const { readPolicy } = await import("../../compiler/internal.js");
  const { whoCanIn } = await import("../../analysis/internal.js");
  const { readPolicyInput } = await import("../input/policy.js");
  const { bodyFrom } = await import("../input/request.js");
  const { withProgress } = await import("../output/progress.js");
  const { flagSyntax } = await import("../output/warnings.js");
  const { printWhoCan } = await import("../output/who-can.js");

  await checkQuestionFlags(options);
  const { action, privilege, rest, index } = options;
  const question = { action, privilege, rest, index, body: bodyFrom(options) };
  const { files, compileOptions, catalog } = await readPolicyInput(path, options);
  const result = withProgress(`asking ${path}`, () => {
    const { model, warnings } = readPolicy(files, compileOptions);
    return { ...whoCanIn(model, catalog, question, flagSyntax), warnings };
  });
  process.exitCode = result.everyone || result.roles.length + result.partial.length > 0 ? EXIT_DONE : EXIT_NO;
  printWhoCan(result, question, options.json === true);
}

async function checkQuestionFlags({ action, privilege, rest }: Options): Promise<void> {
  if ((action ?? privilege ?? rest) === undefined) {
    throw new InputError("there is no question", "add `--privilege NAME`, `--rest 'METHOD /path'` or `--action NAME`");
  }
  const { checkActionName } = await import("../../analysis/internal.js");
  const { flagSyntax } = await import("../output/warnings.js");
  const problem = action === undefined || action.includes(":") ? undefined : checkActionName(action, flagSyntax);
  if (problem) throw new InputError(`\`${action}\` is not an action`, problem.help);
}

// `rolecast who-can`: the roles that grant an action, and who holds them.

import type { Command } from "commander";
import { EXIT_DONE, EXIT_NO, InputError } from "../exit.js";
import { single } from "../options/parsers.js";
import { addCatalogOption, addPolicyOptions, type PolicyOptions } from "../options/policy.js";

interface Options extends PolicyOptions {
  readonly action: string;
  readonly index?: string;
  readonly json?: boolean;
}

export function addWhoCan(program: Command): void {
  const command = program
    .command("who-can")
    .description("list the roles that grant an action, and who holds them")
    .argument("<policy>", "a folder or a file")
    .requiredOption("-a, --action <name>", "an action, such as indices:admin/delete", single)
    .option("-i, --index <name>", "an index, alias or data stream", single)
    .option("--json", "print the answer as JSON")
    .addHelpText(
      "after",
      `
Exit status: 0 some role can, 1 none can, 2 bad input.

Examples:
  rolecast who-can policy/ --action indices:admin/delete --index logs-1
  rolecast who-can policy/ --action cluster:admin/settings/update --json`,
    )
    .action(run);
  addCatalogOption(addPolicyOptions(command));
}

async function run(path: string, options: Options): Promise<void> {
  const { action, index, json = false } = options;
  if (!action.includes(":")) {
    const help = "name an action, such as `indices:data/read/search`, not a privilege or an action group";
    throw new InputError(`\`${action}\` is not an action`, help);
  }
  const { whoCan } = await import("../../analysis/index.js");
  const { readPolicyInput } = await import("../input/policy.js");
  const { withProgress } = await import("../output/progress.js");
  const { printWhoCan } = await import("../output/who-can.js");
  const { files, compileOptions, catalog } = await readPolicyInput(path, options);
  const result = withProgress(`asking ${path}`, () => whoCan(files, { action, index }, { ...compileOptions, catalog }));
  process.exitCode = result.everyone || result.roles.length > 0 ? EXIT_DONE : EXIT_NO;
  printWhoCan(result, index === undefined ? action : `${action} on ${index}`, json);
}

// `rolecast actions`: looks up actions, the privileges that include them, and the REST calls that need them.

import type { Command } from "commander";
import { EXIT_DONE, EXIT_NO } from "../exit.js";
import { single } from "../options/parsers.js";
import { addPolicyOptions, type PolicyOptions } from "../options/policy.js";

interface Options extends PolicyOptions {
  readonly policy?: string;
  readonly json?: boolean;
}

export function addActions(program: Command): void {
  const command = program
    .command("actions")
    .description("look up actions, their privileges and their REST calls")
    .argument("[word...]", "part of an action, a privilege, an endpoint such as _bulk, or a whole REST call")
    .option("--policy <path>", "use this policy's dialect, and list its own action groups too", single)
    .option("--json", "print the actions as JSON")
    .addHelpText(
      "after",
      `
Without a word, it lists the names of all known actions.
Exit status: 0 found, 1 nothing found, 2 bad input.

Examples:
  rolecast actions mapping --dialect opensearch
  rolecast actions create_doc
  rolecast actions 'PUT /logs/_doc/1' --dialect elasticsearch`,
    )
    .action(run);
  addPolicyOptions(command);
}

async function run(words: string[], options: Options): Promise<void> {
  const { findActions } = await import("../../analysis/index.js");
  const { readPolicyInput } = await import("../input/policy.js");
  const { printActionNames, printActions, printNoActions } = await import("../output/actions.js");
  const { printJson } = await import("../output/terminal.js");

  const word = words.join(" ");
  const input = options.policy === undefined ? undefined : await readPolicyInput(options.policy, options);
  const { dialect, release } = options;
  const found = findActions(word, input ? { ...input.compileOptions, files: input.files } : { dialect, release });
  process.exitCode = found.length > 0 ? EXIT_DONE : EXIT_NO;

  if (options.json) printJson(found);
  else if (found.length === 0) printNoActions(word);
  else if (word === "") printActionNames(found);
  else printActions(found);
}

// `rolecast inspect`: a listing of a policy's bytecode.

import type { Command } from "commander";
import { addPolicyOptions, type PolicyOptions } from "../options/policy.js";
import { printJson } from "../output/terminal.js";

interface Options extends PolicyOptions {
  readonly json?: boolean;
  readonly all?: boolean;
}

export function addInspect(program: Command): void {
  const command = program
    .command("inspect")
    .description("list what a policy's bytecode holds: sections, matchers, automata and rule nodes")
    .argument("<policy>", "a folder, a file or compiled bytecode")
    .option("--all", "show every row of a long table")
    .option("--json", "print the listing as JSON; its keys follow the bytecode's format version")
    .addHelpText(
      "after",
      `
Examples:
  rolecast inspect policy.bin
  rolecast inspect policy/ --all`,
    )
    .action(run);
  addPolicyOptions(command);
}

async function run(path: string, options: Options): Promise<void> {
  const { openPolicy } = await import("../input/policy.js");
  const { describeBytecode } = await import("../../compiler/internal.js");
  const { printListing } = await import("../output/listing.js");
  const listing = describeBytecode((await openPolicy(path, options)).bytecode);
  if (options.json) printJson(listing);
  else printListing(listing, options.all ?? false);
}

// `rolecast inspect`: a listing of a policy's files, or of its bytecode.

import type { Command } from "commander";
import { EXIT_BAD_INPUT } from "../exit.js";
import { addPolicyOptions, type PolicyOptions } from "../options/policy.js";
import { printJson } from "../output/terminal.js";

interface Options extends PolicyOptions {
  readonly json?: boolean;
  readonly files?: boolean;
  readonly all?: boolean;
}

export function addInspect(program: Command): void {
  const command = program
    .command("inspect")
    .description("list the files of a policy, or what its bytecode holds")
    .argument("<policy>", "a folder, a file, REVISION:PATH or compiled bytecode")
    .option("--files", "list each file found, and what it was read as or why it was skipped")
    .option("--all", "show every row of a long table, and every unrelated file")
    .option("--json", "print the listing as JSON; for bytecode, the keys may change with its format")
    .addHelpText(
      "after",
      `
Examples:
  rolecast inspect . --files
  rolecast inspect policy.bin
  rolecast inspect policy/ --all`,
    )
    .action(run);
  addPolicyOptions(command);
}

async function run(path: string, options: Options): Promise<void> {
  if (options.files) return listFiles(path, options);
  const { openPolicy } = await import("../input/policy.js");
  const { describeBytecode } = await import("../../compiler/internal.js");
  const { printListing } = await import("../output/listing.js");
  const listing = describeBytecode((await openPolicy(path, { ...options, catalog: false })).bytecode);
  if (options.json) printJson(listing);
  else printListing(listing, options.all ?? false);
}

/** The list is most useful when the policy does not compile, so it is printed then too. */
async function listFiles(path: string, options: Options): Promise<void> {
  const { tryReadPolicy } = await import("../../compiler/internal.js");
  const { readPolicyInput } = await import("../input/policy.js");
  const { printDiagnostics } = await import("../output/diagnostics.js");
  const { fileListAsJson, printFileList } = await import("../output/file-list.js");
  const input = await readPolicyInput(path, options);
  const { model, diagnostics, files } = tryReadPolicy(input.files, input.compileOptions);
  printDiagnostics(diagnostics);
  if (model === undefined) process.exitCode = EXIT_BAD_INPUT;
  if (options.json) printJson({ files: fileListAsJson(files) });
  else printFileList(files, options.all ?? false);
}

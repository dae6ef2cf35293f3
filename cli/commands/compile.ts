// `rolecast compile`: policy files to a file of bytecode.

import { statSync } from "node:fs";
import type { Command } from "commander";
import { InputError } from "../exit.js";
import { single } from "../options/parsers.js";
import { addPolicyOptions, type PolicyOptions } from "../options/policy.js";
import { printError } from "../output/terminal.js";
import { countOf } from "../output/words.js";

interface Options extends PolicyOptions {
  readonly output: string;
}

export function addCompile(program: Command): void {
  const command = program
    .command("compile")
    .description("compile a policy to bytecode, for loadPolicy")
    .argument("<policy>", "a folder, a file or REVISION:PATH")
    .requiredOption(
      "-o, --output <file>",
      "where to write the bytecode; if compiling fails, an existing file is left as it is",
      single,
    )
    .addHelpText(
      "after",
      `
Examples:
  rolecast compile policy/ -o policy.bin
  rolecast compile sgconfig/ --dialect search-guard-7 --skip-invalid -o policy.bin`,
    )
    .action(run);
  addPolicyOptions(command);
}

async function run(path: string, options: Options): Promise<void> {
  const { openPolicy } = await import("../input/policy.js");
  const { writeAtomically } = await import("../output/write-file.js");
  const { output } = options;
  if (/\.(?:ya?ml|jsonc?)$/i.test(output) || isSameFile(path, output)) {
    throw new InputError(`writing \`${output}\` could replace a policy file`, "use a name such as `policy.bin`");
  }
  if (output === "-") throw new InputError("`--output` takes the name of a file", "use a name such as `policy.bin`");
  const { policy, bytecode } = await openPolicy(path, { ...options, catalog: false });
  writeAtomically(output, bytecode);
  printError(`wrote ${output}: ${policy.dialect}, ${countOf(bytecode.length, "byte")}`);
}

function isSameFile(first: string, second: string): boolean {
  try {
    const [a, b] = [statSync(first, { bigint: true }), statSync(second, { bigint: true })];
    return a.isFile() && a.dev === b.dev && a.ino === b.ino;
  } catch {
    return false;
  }
}

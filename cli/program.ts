// The `rolecast` command and its subcommands. Each imports its heavy modules only when it runs, which keeps start-up
// short.

import { createRequire } from "node:module";
import { Command } from "commander";
import { addActions } from "./commands/actions.js";
import { addCheck } from "./commands/check.js";
import { addCompile } from "./commands/compile.js";
import { addDiff } from "./commands/diff.js";
import { addExplain } from "./commands/explain.js";
import { addInspect } from "./commands/inspect.js";
import { addLint } from "./commands/lint.js";
import { addPlayground } from "./commands/playground.js";
import { addPull } from "./commands/pull.js";
import { addReplay } from "./commands/replay.js";
import { addServe } from "./commands/serve.js";
import { addTest } from "./commands/test.js";
import { addTighten } from "./commands/tighten.js";
import { addWhatCan } from "./commands/what-can.js";
import { addWhoCan } from "./commands/who-can.js";
import { addWhy } from "./commands/why.js";
import { reportFailure } from "./failure.js";
import { addFormatOption } from "./options/format.js";
import { printErrorText, printText } from "./output/terminal.js";

const { version }: { version: string } = createRequire(import.meta.url)("../../package.json");

export function createProgram(): Command {
  const program = new Command("rolecast")
    .description("Answers what Elasticsearch, Search Guard or OpenSearch would allow, from their own role files.")
    .version(version)
    .configureOutput({ writeOut: printText, writeErr: printErrorText })
    .showHelpAfterError("(add --help for the options and examples)")
    .exitOverride()
    .addHelpText(
      "after",
      `
POLICY is a folder of policy files, one such file, or compiled bytecode.
Exit status: 0 done or allowed, 1 denied or findings, 2 bad input.

Examples:
  rolecast check policy/ --user ann --group ops --privilege read --index 'logs-*'
  rolecast what-can policy/ --user ann --group ops
  rolecast compile policy/ -o policy.bin`,
    );

  addCompile(program);
  addCheck(program);
  addExplain(program);
  addWhy(program);
  addLint(program);
  addDiff(program);
  addWhoCan(program);
  addWhatCan(program);
  addActions(program);
  addTest(program);
  addReplay(program);
  addTighten(program);
  addPull(program);
  addServe(program);
  addPlayground(program);
  addInspect(program);
  for (const command of program.commands) addFormatOption(command);

  return program;
}

/** Runs one command line and sets `process.exitCode`. It never throws. */
export async function runCommand(args: readonly string[]): Promise<void> {
  try {
    await createProgram().parseAsync(args, { from: "user" });
  } catch (error) {
    process.exitCode = await reportFailure(error);
  }
}

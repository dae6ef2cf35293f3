// `rolecast why`: the cause of a refusal that a cluster gave, and the smallest fix.

import { type Command, Option } from "commander";
import type { WhyResult } from "../../analysis/index.js";
import { EXIT_BAD_INPUT, EXIT_DONE, EXIT_NO, InputError } from "../exit.js";
import { collect } from "../options/parsers.js";
import { addCatalogOption, addPolicyOptions, type PolicyOptions } from "../options/policy.js";
import { addUserOptions, type UserOptions } from "../options/request.js";
import { printJson } from "../output/terminal.js";

interface Options extends PolicyOptions, UserOptions {
  readonly index?: string[];
  readonly patch?: boolean;
  readonly json?: boolean;
}

export function addWhy(program: Command): void {
  const command = program
    .command("why")
    .description("explain a 403 from the cluster, and propose the smallest fix")
    .argument("<policy>", "a folder or a file")
    .argument("[file]", "a response, an exception or a log line with the refusal; - is standard input", "-")
    .option("-i, --index <name>", "the index of the request, if the message names none; repeat it for more", collect)
    .addOption(new Option("--patch", "print only the fix, as a diff for git apply").conflicts(["json", "format"]))
    .option("--json", "print the refusals and their fixes as JSON")
    .addHelpText(
      "after",
      `
The user flags supply what the message does not say.
Exit status: 0 the policy allows the request, 1 it refuses it too, 2 bad input or too little to go on.

Examples:
  rolecast why policy/ refusal.json
  rolecast why policy/ refusal.json --index orders --patch > fix.patch`,
    )
    .action(run);
  addUserOptions(addCatalogOption(addPolicyOptions(command)));
}

async function run(path: string, file: string, options: Options): Promise<void> {
  const { why } = await import("../../analysis/index.js");
  const { loadPolicy } = await import("../../bindings/index.js");
  const { compile } = await import("../../compiler/index.js");
  const { readPastedText } = await import("../input/pasted-text.js");
  const { readPolicyInput } = await import("../input/policy.js");
  const { userFrom } = await import("../input/user.js");
  const { printDiagnostics } = await import("../output/diagnostics.js");
  const { withProgress } = await import("../output/progress.js");
  const { printFixesAsPatch, printRefusals } = await import("../output/why.js");

  if (/is unauthorized for|no permissions for/.test(file)) {
    throw new InputError("this argument is the name of a file", "pipe the message in, or save it to a file first");
  }
  const input = await readPolicyInput(path, options);
  const { files, compileOptions, catalog } = input;
  // The message usually names the user, so the flags need not.
  const described = await userFrom(
    { ...options, user: options.user ?? "" },
    loadPolicy(compile(files, compileOptions).bytecode),
  );
  const user = { ...described, username: options.user };
  const text = await readPastedText(file);

  const result = withProgress("looking for a fix", () =>
    why(files, text, { ...compileOptions, catalog, user, indices: options.index }),
  );
  printDiagnostics(result.warnings);
  process.exitCode = exitStatusOf(result);
  if (options.patch) printFixesAsPatch(result, input, path);
  else if (options.json) printJson({ refusals: result.refusals, warnings: result.warnings });
  else printRefusals(result);
}

function exitStatusOf({ refusals }: WhyResult): number {
  if (refusals.some(({ verdict }) => verdict === "refused")) return EXIT_NO;
  return refusals.every(({ verdict }) => verdict === "allowed") ? EXIT_DONE : EXIT_BAD_INPUT;
}

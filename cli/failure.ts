// Tells the user what a command threw. Whatever it was, the status can be taken for neither "allowed" nor "denied".

import { CommanderError } from "commander";
import { EXIT_BAD_INPUT, EXIT_DONE, InputError } from "./exit.js";
import { cyan, printError, red } from "./output/terminal.js";

/** Gives the exit status. */
export async function reportFailure(error: unknown): Promise<number> {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT_DONE : EXIT_BAD_INPUT;

  // The compiler is large, and `--help` should not wait for it to load.
  const { PolicyError } = await import("../compiler/index.js");
  if (error instanceof PolicyError) {
    const { printDiagnostics } = await import("./output/diagnostics.js");
    printDiagnostics(error.diagnostics);
  } else {
    printError(red("error"), ": ", error instanceof Error ? error.message : String(error));
    if (error instanceof InputError && error.help !== undefined) printError("  ", cyan("help"), ": ", error.help);
  }
  return EXIT_BAD_INPUT;
}

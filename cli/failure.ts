// Tells the user what a command threw. Whatever it was, the status can be taken for neither "allowed" nor "denied".

import { CommanderError } from "commander";
import { PolicyError } from "../compiler/index.js";
import { EXIT_BAD_INPUT, EXIT_DONE, InputError } from "./exit.js";
import { cyan, printError, red } from "./output/terminal.js";

/** Gives the exit status. */
export async function reportFailure(fault: unknown): Promise<number> {
  // Commander has printed its own message, or the help that was asked for.
  if (fault instanceof CommanderError) return fault.exitCode === 0 ? EXIT_DONE : EXIT_BAD_INPUT;

  if (fault instanceof PolicyError) {
    const { printDiagnostics } = await import("./output/diagnostics.js");
    printDiagnostics(fault.diagnostics);
  } else {
    printError(red("error"), ": ", fault instanceof Error ? fault.message : String(fault));
    if (fault instanceof InputError && fault.help !== undefined) printError("  ", cyan("help"), ": ", fault.help);
  }
  return EXIT_BAD_INPUT;
}

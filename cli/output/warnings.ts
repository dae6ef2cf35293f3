// Prints the warnings about a question to standard error.

import type { QuestionWarning } from "../../analysis/index.js";
import { cyan, printError, yellow } from "./terminal.js";

export function printWarnings(warnings: readonly QuestionWarning[]): void {
  for (const { message, help } of warnings) {
    printError(yellow("warning"), ": ", message);
    if (help !== undefined) printError("  ", cyan("help"), ": ", help);
  }
}

/** An option as it is typed in a shell. */
export function flagSyntax(option: string, value: string): string {
  const needsQuotes = /[^\w:./-]/.test(value);
  return `--${option} ${needsQuotes ? `'${value.replaceAll("'", "'\\''")}'` : value}`;
}

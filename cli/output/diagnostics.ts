// Prints diagnostics as compilers do: the place, the message, the line with a caret, and the way out.

import type { Diagnostic } from "../../compiler/index.js";
import { Excerpts } from "./excerpts.js";
import { bold, cyan, dim, type Piece, printError, red, yellow } from "./terminal.js";
import { countOf } from "./words.js";

/** A diagnostic, or a finding with a severity of its own. */
type Message = Omit<Diagnostic, "severity"> & { readonly severity: string };

/** To standard error, unless they are the command's results: then pass `print`. */
export function printDiagnostics(
  messages: readonly Message[],
  printLine: (...pieces: Piece[]) => void = printError,
): void {
  const excerpts = new Excerpts();
  for (const { severity, code, message, help, file, line, column } of messages) {
    const paint = severity === "error" ? red : yellow;
    printLine(bold(`${file}:${line}:${column}`), ": ", paint(severity), ": ", message, dim(` [${code}]`));
    const excerpt = excerpts.at({ file, line, column });
    if (excerpt !== undefined) {
      const gutter = String(line).padStart(4);
      printLine(dim(`${gutter} | `), excerpt.text);
      printLine(dim(`${" ".repeat(gutter.length)} | `), " ".repeat(excerpt.caret), paint("^"));
    }
    if (help !== undefined) printLine("  ", cyan("help"), ": ", help);
  }
  if (messages.length > 1) printLine(summaryOf(messages));
}

/** "2 errors, 1 warning" */
function summaryOf(messages: readonly Message[]): string {
  const severities = messages.map(({ severity }) => severity);
  return [...new Set(severities)]
    .sort()
    .map((severity) => countOf(severities.filter((each) => each === severity).length, severity))
    .join(", ");
}

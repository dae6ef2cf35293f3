// Prints what `lint` found. The findings are its results; the compiler's warnings go to standard error.

import { isAbsolute, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { LintResult } from "../../analysis/index.js";
import { toSarif } from "../../analysis/internal.js";
import { printDiagnostics } from "./diagnostics.js";
import { print, printJson } from "./terminal.js";

export function printFindings(result: LintResult, format: "text" | "json" | "sarif"): void {
  printDiagnostics(result.warnings);
  if (format === "json") printJson(result);
  else if (format === "sarif") printJson(toSarif(result.findings, uriOf));
  else if (result.findings.length > 0) printDiagnostics(result.findings, print);
  else print("no findings");
}

/** Code scanning finds a file by its path from the repository's root, where CI runs the command. */
function uriOf(file: string): string {
  const path = relative(process.cwd(), file);
  const parts = path.split(sep);
  return isAbsolute(path) || parts[0] === ".." ? pathToFileURL(file).href : parts.map(encodeURIComponent).join("/");
}

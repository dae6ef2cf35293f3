// Prints what `lint` found, in each of its formats.

import type { LintResult } from "../../../analysis/index.js";
import type { Diagnostic } from "../../../compiler/index.js";
import { printDiagnostics } from "../diagnostics.js";
import { print, printJson } from "../terminal.js";
import { toAnnotation } from "./github.js";
import { toSarif } from "./sarif.js";

export interface FindingsOutput {
  readonly format: "text" | "json" | "sarif" | "github";
  /** rolecast's own, for SARIF. */
  readonly version: string;
}

export function printFindings(result: LintResult, { format, version }: FindingsOutput): void {
  const { findings } = result;
  if (format === "json") printJson(result);
  else if (format === "sarif") printJson(toSarif(findings, { version, isComplete: true }));
  else if (format === "github") printAnnotations(findings);
  else if (findings.length > 0) printDiagnostics(findings, print);
  else print("no findings");
}

/** Programs that read standard output must see why there is no result. People get the errors on standard error. */
export function printCompileErrors(findings: readonly Diagnostic[], { format, version }: FindingsOutput): void {
  const warnings = findings.filter(({ severity }) => severity !== "error");
  if (format === "json") printJson({ dialect: null, findings, warnings });
  else if (format === "sarif") printJson(toSarif(findings, { version, isComplete: false }));
  else if (format === "github") printAnnotations(findings);
}

function printAnnotations(findings: readonly Diagnostic[]): void {
  for (const finding of findings) print(toAnnotation(finding));
}

// Opens POLICY for `explain` and `test`, which point to its files and lines.

import { Explainer } from "../../analysis/internal.js";
import { readPolicy } from "../../compiler/internal.js";
import type { PolicyOptions } from "../options/policy.js";
import { printDiagnostics } from "../output/diagnostics.js";
import { withProgress } from "../output/progress.js";
import { readPolicyInput } from "./policy.js";

/** Compiles, and prints the warnings. */
export async function openExplainer(path: string, options: PolicyOptions): Promise<Explainer> {
  const { files, compileOptions, catalog } = await readPolicyInput(path, options);
  const { explainer, warnings } = withProgress(`compiling ${path}`, () => {
    const { model, warnings } = readPolicy(files, compileOptions);
    return { explainer: new Explainer(model, catalog), warnings };
  });
  printDiagnostics(warnings);
  return explainer;
}

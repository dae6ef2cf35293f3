// Opens POLICY for `explain` and `test`, which point to its files and lines.

import { Explainer } from "../../analysis/internal.js";
import { readPolicy } from "../../compiler/internal.js";
import type { PolicyOptions } from "../options/policy.js";
import { printDiagnostics } from "../output/diagnostics.js";
import { withProgress } from "../output/progress.js";
import { readCatalogFile } from "./catalog.js";
import { readPolicyFiles } from "./policy.js";

/** Compiles, and prints the warnings. */
export async function openExplainer(path: string, options: PolicyOptions & { catalog?: string }): Promise<Explainer> {
  const { dialect, skipInvalid } = options;
  const files = await readPolicyFiles(path);
  const catalog = readCatalogFile(options.catalog);
  const { explainer, warnings } = withProgress(`compiling ${path}`, () => {
    const { model, warnings } = readPolicy(files, { dialect, skipInvalid });
    return { explainer: new Explainer(model, catalog), warnings };
  });
  printDiagnostics(warnings);
  return explainer;
}

// Turns the page's files into what the analyses take, and keeps the last policy that was compiled.

import { Explainer } from "../../../analysis/internal.js";
import { readCatalog } from "../../../bindings/internal.js";
import type { PolicyFiles } from "../../../compiler/index.js";
import { readPolicy, withOrigin } from "../../../compiler/internal.js";
import { CATALOG_FILE, changedNames, type Files, type PolicySource, textOf } from "../workspace.js";

let last: { source: PolicySource; explainer: Explainer } | undefined;

export function explainerOf(source: PolicySource): Explainer {
  if (last === undefined || !isSame(last.source, source)) {
    const { model } = readPolicy(policyFilesIn(source.files), source.options);
    last = { source, explainer: new Explainer(model, catalogIn(source.files)) };
  }
  return last.explainer;
}

export function policyFilesIn(files: Files): PolicyFiles {
  const { [CATALOG_FILE]: _, ...others } = files;
  return withOrigin(others, { prefix: "" });
}

/** Undefined if there is none. Throws for a catalog that cannot be read, because answers without it would differ. */
export function catalogIn(files: Files): unknown {
  const text = textOf(files, CATALOG_FILE);
  if (text === undefined) return undefined;
  try {
    const catalog: unknown = JSON.parse(text);
    readCatalog(catalog);
    return catalog;
  } catch (error) {
    const problem = error instanceof SyntaxError ? `not valid JSON: ${error.message}` : (error as Error).message;
    throw new Error(`\`${CATALOG_FILE}\` is ${problem}`);
  }
}

function isSame(one: PolicySource, other: PolicySource): boolean {
  return (
    JSON.stringify(one.options) === JSON.stringify(other.options) && changedNames(one.files, other.files).length === 0
  );
}

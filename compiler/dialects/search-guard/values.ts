// Scalars, which the servers read alike with or without quotes.

import type { Node } from "../../sources/document.js";
import { isAbsent } from "../../sources/read.js";
import { scalarText } from "../../sources/scalars.js";

/** Undefined for null, a list or a map. */
export function plainText(node: Node | undefined): string | undefined {
  return isAbsent(node) || node.kind !== "scalar" ? undefined : scalarText(node);
}

export function isSet(flag: Node | undefined): boolean {
  return plainText(flag) === "true";
}

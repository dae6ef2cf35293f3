// Reads single settings as the servers do.

import type { Node } from "../../sources/document.js";
import { expectString, isAbsent, wrongType } from "../../sources/read.js";
import { listOf } from "../../sources/suggest.js";
import type { Context } from "./context.js";

/** Finds a setting of the node or the cluster, by its path below the product's prefix. */
export type NodeSetting = (...path: string[]) => Node | undefined;

export function readText(node: Node | undefined, { report }: Context): string | undefined {
  const written = isAbsent(node) ? undefined : expectString(node, "this setting", report);
  if (!written?.text.includes("${")) return written?.text;
  const message = "this setting takes a value from the server's environment";
  report.error(written.place, "environment-variable", message, "replace the variable with its value");
  return undefined;
}

/** The servers read the string `"true"` as `true`. */
export function readFlag(node: Node | undefined, context: Context): boolean | undefined {
  const text = readText(node, context);
  if (node === undefined || text === undefined) return undefined;
  if (text === "true" || text === "false") return text === "true";
  return wrongType(node, "this setting", "`true` or `false`", context.report);
}

/** The servers ignore case, and use the default for an unknown value. */
export function readChoice<T extends string>(node: Node | undefined, choices: readonly T[], context: Context): T {
  const text = readText(node, context);
  const chosen = choices.find((choice) => choice.toLowerCase() === text?.toLowerCase());
  if (node !== undefined && text !== undefined && chosen === undefined) {
    const message = `the server does not recognize this value, and uses \`${choices[0]}\``;
    context.report.warn(node.place, "unknown-setting-value", message, `expected ${listOf(choices)}`);
  }
  return chosen ?? choices[0];
}

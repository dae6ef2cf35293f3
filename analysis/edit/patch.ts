// Writes a change of one file as a unified diff that `git apply` accepts.

import { structuredPatch } from "diff";
import { encodingOf } from "../../compiler/internal.js";
import { exactText, NotEditableError } from "./edited-file.js";

const CONTEXT_LINES = 3;

/** `path` is relative to the folder in which the patch will be applied. Throws a `NotEditableError`. */
export function unifiedDiff(path: string, before: string | Uint8Array, after: string | Uint8Array): string {
  if (typeof before !== "string" && encodingOf(before) !== "utf-8") {
    throw new NotEditableError(path, "git cannot patch a file in UTF-16");
  }
  const { hunks } = structuredPatch(path, path, exactText(before), exactText(after), "", "", {
    context: CONTEXT_LINES,
  });
  const lines = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
    ...lines,
  ]);
  return `${[`--- ${quotePath(`a/${path}`)}`, `+++ ${quotePath(`b/${path}`)}`, ...lines].join("\n")}\n`;
}

/** Git reads a path with unusual characters in C's quotes, with octal escapes for its bytes. */
function quotePath(path: string): string {
  if (/^[\w./@+=,-]+$/.test(path)) return path;
  const spell = (byte: number): string => {
    const character = String.fromCharCode(byte);
    return /[ !#-[\]-~]/.test(character) ? character : `\\${byte.toString(8).padStart(3, "0")}`;
  };
  return `"${Array.from(new TextEncoder().encode(path), spell).join("")}"`;
}

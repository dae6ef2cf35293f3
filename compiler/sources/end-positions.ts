// Finds where the key or value at a place ends. Few places are ever shown, so the parsers do not record this.

import type { Place, Range } from "../diagnostics.js";
import { decode } from "./decode.js";
import type { PolicyFiles } from "./policy-files.js";
import { Report } from "./report.js";
import { attempt } from "./source.js";

const QUOTED = /^(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')/;
/** What follows an unquoted key or value: a key's colon, a comment, or the next item of a list. */
const AFTER_UNQUOTED = /:(?:\s|$)|\s#|,(?:\s|$)|[\]}],?(?:\s|$)/;
const MAX_LENGTH = 2000;

/** Adds `endLine` and `endColumn` to each item that points into one of the files. */
export function withEndPositions<T extends Place>(items: readonly T[], files: PolicyFiles): (T & Range)[] {
  const linesByFile = new Map<string, readonly string[]>();
  return items.map((item) => {
    const lines = linesByFile.get(item.file) ?? linesOf(item.file, files);
    linesByFile.set(item.file, lines);
    const rest = lines[item.line - 1]?.slice(item.column - 1, item.column - 1 + MAX_LENGTH).trimEnd();
    return rest ? { ...item, endLine: item.line, endColumn: item.column + lengthOfValue(rest) } : item;
  });
}

function linesOf(file: string, files: PolicyFiles): string[] {
  if (!Object.hasOwn(files, file)) return [];
  return attempt(new Report(), () => decode(file, files[file]))?.split("\n") ?? [];
}

/** A list or a map is marked to the end of its first line. */
function lengthOfValue(text: string): number {
  if (text.startsWith("[") || text.startsWith("{")) return text.length;
  const quoted = QUOTED.exec(text);
  if (quoted !== null) return quoted[0].length;
  const end = text.search(AFTER_UNQUOTED);
  return end > 0 ? text.slice(0, end).trimEnd().length : text.length;
}

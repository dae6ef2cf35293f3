// Parses one request line. `JSON.parse` is fast, but it keeps the last of two equal keys and rounds a large integer.
// Counting shows when it cannot have done either; any other line goes to the reader of policy files.

import { MAX_NESTING } from "../../compiler/internal.js";
import { readJson } from "../input/json.js";

const QUOTE = 0x22;
const SPACE = 0x20;
const NO_REQUEST = /^\s*(?:(?:#|\/\/)[^\r]*\r?)?$/;

/** Undefined for a blank line or a comment. Throws a `PolicyError`, whose first diagnostic has the column. */
export function parseLine(line: string): unknown {
  try {
    const value: unknown = JSON.parse(line);
    if (countKeys(value, 1) === mostKeysIn(line)) return value;
  } catch {
    if (NO_REQUEST.test(line)) return undefined;
  }
  return readJson("line", line);
}

/** NaN for a value that needs the careful reader. */
function countKeys(value: unknown, depth: number): number {
  if (typeof value === "number") return Math.abs(value) > Number.MAX_SAFE_INTEGER ? Number.NaN : 0;
  if (typeof value !== "object" || value === null) return 0;
  if (depth > MAX_NESTING) return Number.NaN;

  let count = 0;
  if (Array.isArray(value)) {
    for (const item of value) if (typeof item !== "string") count += countKeys(item, depth + 1);
  } else {
    for (const key in value) count += 1 + countKeys((value as Record<string, unknown>)[key], depth + 1);
  }
  return count;
}

/** Every key ends in a quote or white space before a colon. A string may hold the same, so this is an upper bound. */
function mostKeysIn(line: string): number {
  let count = 0;
  for (let at = line.indexOf(":"); at >= 0; at = line.indexOf(":", at + 1)) {
    const before = line.charCodeAt(at - 1);
    if (before === QUOTE || before <= SPACE) count++;
  }
  return count;
}

// Reads JSON strictly, so that the cluster's parser cannot find another structure in it, and edits it as text, which
// keeps the 64-bit numbers of ids and sort values intact.

import type { Json, JsonObject } from "../../bindings/index.js";
import { isObject } from "../../bindings/internal.js";
import { MAX_NESTING, overLimit } from "../refusals/limits.js";
import { malformed, quoted, unsupported } from "../refusals/refusal.js";

/** Refuses a repeated key, of which one parser keeps the first and another the last. Blank text gives `{}`. */
export function parseObject(text: string): JsonObject {
  if (isBlank(text)) return {};
  let value: Json;
  try {
    value = JSON.parse(text);
  } catch {
    return malformed("the body is not valid JSON");
  }
  // A text that is written back the same repeats no key, and each level of nesting takes two characters.
  if (text.length <= 2 * MAX_NESTING && JSON.stringify(value) === text) return objectAt(value, "the body");
  let keysWritten = 0;
  scan(text, (mark, _, depth) => {
    if (depth > MAX_NESTING) overLimit("the body", MAX_NESTING, "levels");
    if (mark === ":") keysWritten++;
  });
  if (keysWritten !== countKeys(value)) malformed("the body repeats a key");
  return objectAt(value, "the body");
}

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

export function objectAt(value: Json | undefined, what: string): JsonObject {
  return isObject(value) ? value : malformed(`${what} must be an object`);
}

export function stringAt(value: Json | undefined, what: string): string {
  return typeof value === "string" ? value : malformed(`${what} must be a string`);
}

/** The servers take one value for a list of one. */
export function listAt(value: Json | undefined): Json[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

/** A copy with each value changed. A key is left out if `change` returns undefined. */
export function mapValues(object: JsonObject, change: (value: Json, key: string) => Json | undefined): JsonObject {
  const entries: [string, Json][] = [];
  for (const [key, value] of Object.entries(object)) {
    const changed = change(value, key);
    if (changed !== undefined) entries.push([key, changed]);
  }
  return Object.fromEntries(entries);
}

export function unlessEmpty(object: JsonObject): JsonObject | undefined {
  return Object.keys(object).length > 0 ? object : undefined;
}

export function allowKeys(object: JsonObject, known: ReadonlySet<string>, where: string): void {
  for (const key of Object.keys(object)) if (!known.has(key)) unsupported(`the key ${quoted(key)} in ${where}`);
}

export function words(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}

/** The texts of the items of a valid array, or of the keys and values of a valid object in turn. */
export function partsOf(text: string): string[] {
  const parts: string[] = [];
  let start = 0;
  scan(text, (mark, position, depth) => {
    if (depth !== 1) return;
    if (mark !== "{" && mark !== "[") parts.push(text.slice(start, position).trim());
    start = position + 1;
  });
  return parts[0] === "" ? [] : parts;
}

/** The text of each value of a valid object. */
export function membersOf(text: string): Map<string, string> {
  const parts = partsOf(text);
  const members = new Map<string, string>();
  for (let i = 0; i < parts.length; i += 2) members.set(JSON.parse(parts[i]), parts[i + 1]);
  return members;
}

export function objectText(members: Iterable<readonly [string, string]>): string {
  return `{${Array.from(members, ([key, value]) => `${JSON.stringify(key)}:${value}`).join(",")}}`;
}

/** A valid object with one value changed. `edit` gets its text, if it has that key. */
export function withMember(text: string, key: string, edit: (value?: string) => string): string {
  const members = membersOf(text);
  return objectText(members.set(key, edit(members.get(key))));
}

/** Visits the punctuation outside strings. A bracket has the depth of what it holds. */
function scan(text: string, visit: (mark: string, position: number, depth: number) => void): void {
  let depth = 0;
  for (let position = 0; position < text.length; position++) {
    const mark = text[position];
    if (mark === '"') position = endOfString(text, position);
    else if (mark === "{" || mark === "[") visit(mark, position, ++depth);
    else if (mark === "}" || mark === "]") visit(mark, position, depth--);
    else if (mark === ":" || mark === ",") visit(mark, position, depth);
  }
}

function endOfString(text: string, start: number): number {
  let position = start + 1;
  while (position < text.length && text[position] !== '"') position += text[position] === "\\" ? 2 : 1;
  return position;
}

function countKeys(value: Json): number {
  if (typeof value !== "object" || value === null) return 0;
  const children = Object.values(value);
  return children.reduce<number>((sum, child) => sum + countKeys(child), Array.isArray(value) ? 0 : children.length);
}

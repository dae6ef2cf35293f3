// Writes a new value as text, in the style of the file around it.

import type { Json, JsonObject } from "../../bindings/index.js";

export type Format = "json" | "yaml";

/** Text that every YAML reader takes for the same string without quotes. */
const PLAIN = /^(?!(?:true|false|null|yes|no|on|off|y|n)$)[a-z][\w.-]*$/i;
/** JSON leaves these as they are, but YAML readers refuse them or take them for line breaks. */
const UNSAFE_IN_YAML = /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g;

export function isMap(value: Json | undefined): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function writeString(text: string, format: Format): string {
  if (format === "yaml" && PLAIN.test(text)) return text;
  const asEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(UNSAFE_IN_YAML, asEscape);
}

/** On one line, with brackets. */
export function writeInline(value: Json, format: Format): string {
  if (typeof value === "string") return writeString(value, format);
  if (Array.isArray(value)) return `[${value.map((item) => writeInline(item, format)).join(", ")}]`;
  if (!isMap(value)) return JSON.stringify(value);
  const entries = Object.entries(value).map(
    ([key, each]) => `${writeString(key, format)}: ${writeInline(each, format)}`,
  );
  return entries.length === 0 ? "{}" : `{ ${entries.join(", ")} }`;
}

/** As an entry of a YAML block map, or, without a key, as an item of a block list. */
export function writeBlockMember(key: string | undefined, value: Json): string {
  const head = key === undefined ? "-" : `${writeString(key, "yaml")}:`;
  if (!needsBlock(value)) return `${head} ${writeInline(value, "yaml")}`;
  return head + indentLines(`${key === undefined ? " " : "\n"}${writeBlock(value)}`, "  ");
}

/** As a YAML document. */
export function writeBlock(value: Json): string {
  if (!needsBlock(value)) return writeInline(value, "yaml");
  return membersOf(value)
    .map(([key, each]) => writeBlockMember(key, each))
    .join("\n");
}

/** A list of scalars reads best on one line, and any other collection as a block. */
export function needsBlock(value: Json): boolean {
  if (Array.isArray(value)) return value.some((item) => typeof item === "object" && item !== null);
  return isMap(value) && Object.keys(value).length > 0;
}

/** The entries of a map, or the items of a list, which have no key. */
export function membersOf(value: Json): [key: string | undefined, value: Json][] {
  if (Array.isArray(value)) return value.map((item) => [undefined, item]);
  return isMap(value) ? Object.entries(value).filter(([, each]) => each !== undefined) : [];
}

/** Indents every line but the first, which continues a line of the file. */
export function indentLines(text: string, indent: string): string {
  return text.replaceAll("\n", `\n${indent}`);
}

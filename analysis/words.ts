// Small pieces of the sentences that the analyses write.

import type { Place, Value } from "../compiler/internal.js";

const MAX_LISTED = 4;

/** "`a`, `b`, `c`, `d` and 3 more" */
export function quoteList(texts: readonly string[]): string {
  const distinct = [...new Set(texts)];
  const listed = distinct.slice(0, MAX_LISTED).map((text) => `\`${text}\``);
  const rest = distinct.length - listed.length;
  return rest > 0 ? `${listed.join(", ")} and ${rest} more` : listed.join(", ");
}

export function fileAndLine({ file, line }: Place): string {
  return `${file}:${line}`;
}

/** A rule's value as it stands in the file. */
export function writtenValue(value: Value): { text: string; place: Place } {
  if (value.kind === "pattern") return value.pattern;
  return { text: value.kind === "text" ? value.text : String(value.value), place: value.place };
}

// Decodes a file that is held inside another, with positions that point into the outer file.

import type { HeldFile } from "../adapters/adapter.js";
import type { Place } from "../diagnostics.js";
import { decode } from "../sources/decode.js";
import type { Content } from "../sources/policy-files.js";
import { Source, SourceError } from "../sources/source.js";

const linesOfSources = new WeakMap<Source, string[]>();

/** A line that is in the outer file as it is, as in a `|` block, keeps its position. The others have that of the key. */
export function heldSource({ name, place, keyPlace }: HeldFile, content: Content, outer: Source | undefined): Source {
  let text: string;
  try {
    text = decode(name, content);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    throw new SourceError(keyPlace, error.code, `in \`${name}\`, ${error.message}`, error.help);
  }
  const outerLines = outer === undefined ? [] : linesOf(outer);
  const indents = text.split("\n").map((line, index) => {
    const outerLine = outerLines[place.line - 1 + index];
    return outerLine?.endsWith(line) ? outerLine.length - line.length : undefined;
  });
  const locate = (line: number, column: number): Place => {
    const indent = indents[line - 1];
    if (indent === undefined || outer === undefined) return keyPlace;
    return outer.locate(place.line + line - 1, indent + column);
  };
  return new Source(text, locate, outer?.aliased);
}

function linesOf(source: Source): string[] {
  const lines = linesOfSources.get(source) ?? source.text.split("\n");
  linesOfSources.set(source, lines);
  return lines;
}

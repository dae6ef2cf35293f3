// Turns one file into documents, whichever way it was saved. The text decides the format, not the extension.

import { isConsolePaste, parseConsole } from "./console.js";
import { decode } from "./decode.js";
import type { Document, Node } from "./document.js";
import { JsonReader } from "./json.js";
import { isAbsent } from "./read.js";
import { Report } from "./report.js";
import { attempt, Source, SourceError } from "./source.js";
import { parseYaml } from "./yaml.js";

const JSON_START = /^\s*(?:\{|\/\/|\/\*)/;

/** A file that cannot be read gives no documents, and an error in the report. */
export function parseFile(file: string, content: string | Uint8Array, report: Report): Document[] {
  const text = attempt(report, () => decode(file, content));
  return text === undefined ? [] : parseSource(baseName(file), Source.ofFile(file, text), report);
}

export function parseSource(name: string, source: Source, report: Report): Document[] {
  if (isConsolePaste(source.text)) return attempt(report, () => parseConsole(name, source, report)) ?? [];
  const roots = attempt(report, () => parseRoots(name, source, report)) ?? [];
  return roots.filter((root) => !isAbsent(root)).map((root) => ({ name, root }));
}

export function isJsonOrConsole(text: string): boolean {
  return JSON_START.test(text) || isConsolePaste(text);
}

export function baseName(file: string): string {
  return file.slice(Math.max(file.lastIndexOf("/"), file.lastIndexOf("\\")) + 1);
}

function parseRoots(name: string, source: Source, report: Report): Node[] {
  if (/\.jsonc?$/i.test(name)) return parseJsonValues(source, report);
  if (!JSON_START.test(source.text)) return parseYaml(source, report);

  // JSON under another name, unless it turns out to be YAML in flow style.
  const jsonReport = new Report();
  try {
    const roots = parseJsonValues(source, jsonReport);
    report.include(jsonReport);
    return roots;
  } catch (error) {
    if (!(error instanceof SourceError && /\.ya?ml$/i.test(name))) throw error;
    return parseYaml(source, report);
  }
}

/** Several responses may have been appended to one file. */
function parseJsonValues(source: Source, report: Report): Node[] {
  const reader = new JsonReader(source, report);
  const roots: Node[] = [];
  while (reader.peek() !== undefined) {
    if (roots.length > 0 && reader.peek() !== "{") {
      throw reader.error("there is more text after the end of the JSON value", "look above for a stray `}`");
    }
    roots.push(reader.value());
  }
  return roots;
}

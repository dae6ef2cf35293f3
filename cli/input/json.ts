// Reads a JSON file or argument with the care given to policy files: any of their encodings, comments, errors with
// their places, and no repeated key.

import { PolicyError } from "../../compiler/index.js";
import { attempt, decode, isConsolePaste, type Node, parseJson, Report, Source } from "../../compiler/internal.js";
import { readFile } from "./files.js";

const REQUEST_LINE = /^[ \t]*(?:GET|POST)[ \t][^{\n]*/im;

/** `name` is the flag or the line that it came from. Throws a `PolicyError`. */
export function readJson(name: string, text: string): unknown {
  return parse(name, () => decode(name, text));
}

/** The body of an API's request or response. Throws a `PolicyError`. */
export function readJsonFile(path: string): unknown {
  return readJsonBytes(path, readFile(path));
}

/** The same, for a file that has been read. */
export function readJsonBytes(path: string, bytes: Uint8Array): unknown {
  return parse(path, () => withoutRequestLine(decode(path, bytes)));
}

/** A paste from the Kibana console has one above the body. Blanking it keeps the places of errors. */
function withoutRequestLine(text: string): string {
  return isConsolePaste(text) ? text.replace(REQUEST_LINE, (line) => " ".repeat(line.length)) : text;
}

function parse(name: string, readText: () => string): unknown {
  const report = new Report();
  const root = attempt(report, () => parseJson(Source.ofFile(name, readText()), report));
  if (root === undefined || report.hasErrors) throw new PolicyError(report.diagnostics);
  return exactValue(root);
}

/** An integer that a double cannot hold stays a bigint, so that it equals only its own rule. */
function exactValue(node: Node): unknown {
  if (node.kind === "scalar") return node.value;
  if (node.kind === "list") return node.items.map(exactValue);
  return Object.fromEntries(node.entries.map(({ key, value }) => [key, exactValue(value)]));
}

// Reads a JSON file or argument with the care given to policy files: any of their encodings, comments, faults with
// their places, and no repeated key.

import { PolicyError } from "../../compiler/diagnostics.js";
import { decode } from "../../compiler/sources/decode.js";
import type { Node } from "../../compiler/sources/document.js";
import { parseJson } from "../../compiler/sources/json.js";
import { Report } from "../../compiler/sources/report.js";
import { attempt, Source } from "../../compiler/sources/source.js";

/** `name` is the file or the flag that it came from. Throws a `PolicyError`. */
export function readJson(name: string, content: string | Uint8Array): unknown {
  const report = new Report();
  const root = attempt(report, () => parseJson(Source.ofFile(name, decode(name, content)), report));
  if (root === undefined || report.hasErrors) throw new PolicyError(report.diagnostics);
  return exactValue(root);
}

/** An integer that a double cannot hold stays a bigint, so that it equals only its own rule. */
function exactValue(node: Node): unknown {
  if (node.kind === "scalar") return node.value;
  if (node.kind === "list") return node.items.map(exactValue);
  return Object.fromEntries(node.entries.map(({ key, value }) => [key, exactValue(value)]));
}

// Reads the script object that holds the Mustache source of a role template or a templated query.

import type { Template } from "../../../assembly/layout.js";
import type { Node } from "../../sources/document.js";
import { expectKeys, expectMap, expectString, get, stringOf, toJsonText, wrongType } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { listOf } from "../../sources/suggest.js";
import { parseMustache } from "../../templates/mustache.js";
import { reportingErrors } from "../pattern-errors.js";
import { strictString } from "./values.js";

const SCRIPT_KEYS = ["source", "inline", "id", "stored", "lang", "options", "params"];
const ESCAPING_BY_TYPE = new Map<string, "json" | "none" | "url">([
  ["application/json", "json"],
  ["application/json;charset=utf-8", "json"],
  ["application/json; charset=UTF-8", "json"],
  ["text/plain", "none"],
  ["application/x-www-form-urlencoded", "url"],
]);

/** `inline` is the older spelling. */
export function sourceOf(script: Node): Node | undefined {
  return get(script, "source") ?? get(script, "inline");
}

export function readScript(node: Node, target: "query" | "roles", report: Report): Template | undefined {
  const script = expectMap(node, "`template`", report);
  if (script === undefined) return undefined;
  expectKeys(script, SCRIPT_KEYS, "`template`", report);
  strictString(get(script, "lang"), "`lang`", report);

  const id = get(script, "id") ?? get(script, "stored");
  if (id !== undefined) {
    const message = "this template is a stored script, which lives in the cluster and not in the policy";
    report.error(id.place, "stored-script", message, "put the script's text here, as `source`");
    return undefined;
  }
  const source = sourceOf(script);
  if (source === undefined) {
    report.error(script.place, "missing-key", "`template` has no `source`");
    return undefined;
  }
  const text = source.kind === "map" ? toJsonText(source) : stringOf(source);
  if (text === undefined) return wrongType(source, "`source`", "a string or a map", report);

  const params = expectMap(get(script, "params"), "`params`", report);
  const escaping = readEscaping(get(script, "options"), report);
  return reportingErrors(source.place, report, () =>
    parseMustache(text, { target, params: params && toJsonText(params), escaping }),
  );
}

function readEscaping(node: Node | undefined, report: Report): "json" | "none" | "url" | undefined {
  const options = expectMap(node, "`options`", report);
  if (options !== undefined) expectKeys(options, ["content_type"], "`options`", report);
  const type = expectString(get(options, "content_type"), "`content_type`", report);
  if (type === undefined) return undefined;
  const escaping = ESCAPING_BY_TYPE.get(type.text);
  if (escaping === undefined) {
    const help = `expected ${listOf([...ESCAPING_BY_TYPE.keys()])}`;
    report.error(type.place, "bad-template", `unknown content type \`${type.text}\``, help);
  }
  return escaping;
}

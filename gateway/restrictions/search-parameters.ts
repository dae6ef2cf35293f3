// Moves the parameters that hold a query or name fields into the body of a search, where restrictions are applied.
// Left in the URL, `q` would replace the filtered query.

import type { Json, JsonObject } from "../../bindings/index.js";
import { listAt } from "../request/json.js";

type Parameters = ReadonlyMap<string, string>;

/** The options of `q`, and their names in a `query_string` query. */
const QUERY_OPTIONS = new Map([
  ["analyze_wildcard", "analyze_wildcard"],
  ["analyzer", "analyzer"],
  ["default_operator", "default_operator"],
  ["df", "default_field"],
  ["lenient", "lenient"],
  ["q", "query"],
]);
const FLAGS = ["analyze_wildcard", "lenient"];

export const MOVED_PARAMETERS = [...QUERY_OPTIONS.keys(), "docvalue_fields", "sort", "stored_fields"];

/** Returns a parameter that shows more than the hits, and so cannot be restricted. */
export function unfilteredParameter(parameters: Parameters): string | undefined {
  if (parameters.has("suggest_field")) return "suggest_field";
  return isExplained(parameters) ? "explain" : undefined;
}

/** As on the servers, `q` and `stored_fields` replace the body's, and the other lists are added to it. */
export function withParameters(body: JsonObject, parameters: Parameters): JsonObject {
  const listed = (key: string): string[] => parameters.get(key)?.split(",").filter(Boolean) ?? [];
  const whole = { ...body };
  if (parameters.has("q")) whole.query = { query_string: queryStringOf(parameters) };
  if (parameters.has("sort")) whole.sort = [...listAt(body.sort), ...listed("sort").flatMap(sortOf)];
  if (parameters.has("stored_fields")) whole.stored_fields = listed("stored_fields");
  if (parameters.has("docvalue_fields")) {
    whole.docvalue_fields = [...listAt(body.docvalue_fields), ...listed("docvalue_fields")];
  }
  // These are never forwarded for a restricted user. In the body, they are refused with the other unsafe parts.
  if (parameters.has("suggest_field")) whole.suggest = {};
  if (isExplained(parameters)) whole.explain = true;
  return whole;
}

function isExplained(parameters: Parameters): boolean {
  return (parameters.get("explain") ?? "false") !== "false";
}

function queryStringOf(parameters: Parameters): JsonObject {
  const query: JsonObject = {};
  for (const [parameter, key] of QUERY_OPTIONS) {
    const value = parameters.get(parameter);
    if (value !== undefined) query[key] = value === "" && FLAGS.includes(key) ? true : value;
  }
  return query;
}

/** The servers ignore a field whose order is neither `asc` nor `desc`. */
function sortOf(written: string): Json[] {
  const colon = written.lastIndexOf(":");
  if (colon < 0) return [written];
  const order = written.slice(colon + 1);
  return order === "asc" || order === "desc" ? [{ [written.slice(0, colon)]: order }] : [];
}

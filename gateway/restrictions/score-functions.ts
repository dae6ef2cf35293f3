// A server may run a `function_score` query on a document before it has tested the filter beside it. A function can be
// made to fail, and its error then quotes the hidden document's value. So each such query gets the filter inside it.

import type { Json, JsonObject } from "../../bindings/index.js";
import { isObject } from "../../bindings/internal.js";
import { mapValues, words } from "../request/json.js";

/** The keys that lead from a search to the queries that run on its own documents, and not on nested objects. */
const TO_QUERIES = words(`
  bool boosting constant_score dis_max filter functions must must_not negative organic pinned positive
  post_filter queries query rescore rescore_query should
`);

export function filteredQuery(query: Json | undefined, filter: JsonObject): JsonObject {
  return { bool: { must: [query === undefined ? { match_all: {} } : query], filter: [filter] } };
}

export function withFilterInScoreFunctions(search: JsonObject, filter: JsonObject): JsonObject {
  return changeIn(search, (body) => ({ ...body, query: filteredQuery(body.query, filter) }));
}

/** Whether `withFilterInScoreFunctions` reaches each of these bodies of `function_score` queries in the search. */
export function canFilterScoreFunctions(search: JsonObject, bodies: readonly Json[]): boolean {
  const reached = new Set<Json>();
  changeIn(search, (body, original) => {
    reached.add(original);
    return body;
  });
  return bodies.every((body) => reached.has(body));
}

function changeIn(object: JsonObject, change: (body: JsonObject, original: JsonObject) => JsonObject): JsonObject {
  const visit = (value: Json): Json => {
    if (Array.isArray(value)) return value.map(visit);
    return isObject(value) ? changeIn(value, change) : value;
  };
  return mapValues(object, (value, key) => {
    if (key === "function_score" && isObject(value)) return change(changeIn(value, change), value);
    return TO_QUERIES.has(key) ? visit(value) : value;
  });
}

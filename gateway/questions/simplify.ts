// The readers refuse what the guard cannot enforce. This cuts a request down to the parts that decide what a server
// checks, so that the same readers accept it.

import type { Json, JsonObject } from "../../bindings/index.js";
import { isObject, own } from "../../bindings/internal.js";
import { ALIASES, onCluster } from "../operations/checks.js";
import type { Check } from "../operations/operation.js";
import type { Call } from "../request/call.js";
import { withoutComments } from "../request/comments.js";
import { isBlank, listAt, parseObject } from "../request/json.js";
import { expressionAt } from "../request/names.js";
import type { Route } from "../routes/route.js";

type Simplify = (body: JsonObject) => JsonObject;

const keep: Simplify = (body) => body;
const newIndex: Simplify = ({ aliases }) => ({ aliases: emptied(aliases) });

/** By API. The body of any other does not change its checks. */
const BODIES: Record<string, Simplify | undefined> = {
  search: (body) => ({ ...pick(body, "pit"), ...listingOfIndices(body) }),
  scroll: keep,
  clear_scroll: keep,
  close_point_in_time: keep,
  delete_pit: keep,
  update: (body) => pick(body, "doc_as_upsert", "script", "upsert"),
  update_by_query: (body) => pick(body, "script"),
  reindex: ({ source, dest }) => ({ source: pick(source, "index"), dest: pick(dest, "index", "op_type") }),
  mget: (body) => ({ ...pick(body, "ids"), docs: listAt(body.docs).map((each) => pick(each, "_index", "_type")) }),
  "indices.create": newIndex,
  "indices.rollover": newIndex,
  "indices.update_aliases": ({ actions }) => ({ actions: listAt(actions).map(namesOfAliasAction) }),
};

export function simplifiedBody({ api }: Route, body: string): string {
  // People who type a request leave out the last newline.
  if (api === "bulk") return body.endsWith("\n") ? body : `${body}\n`;
  if (api === "msearch") return simplifiedSearches(body);
  const simplify = BODIES[api];
  return simplify && !isBlank(body) ? JSON.stringify(simplify(parseObject(body))) : "";
}

/** For names that the guard would not pass, such as a wildcard to delete: the route's action on them as they are. */
export function checksAsWritten({ route, parts, body }: Call): Check[] {
  const { action, api } = route;
  const expression = api === "indices.update_aliases" ? namesInAliasActions(body) : parts.index;
  if (action === ALIASES && parts.name) return [{ question: { action, expression: `${expression},${parts.name}` } }];
  return [expression === undefined ? onCluster(action) : { question: { action, expression } }];
}

/** A terms lookup or an indexed shape gets a document of another index, as the caller. */
export function lookupsIn({ route, body }: Call): Check[] {
  if (!/^(search|count|explain|reindex)$|_by_query$/.test(route.api)) return [];
  const indices = new Set<string>();
  const visit = (value: Json): void => {
    if (typeof value !== "object" || value === null) return;
    const index = own(value, "index");
    if (typeof index === "string" && own(value, "id") !== undefined) indices.add(index);
    for (const inner of Object.values(value)) visit(inner);
  };
  visit(parseObject(withoutComments(body)));
  return Array.from(indices, (index) => ({ question: { action: "indices:data/read/get", indices: [index] } }));
}

function simplifiedSearches(body: string): string {
  const lines = body.trimEnd().split("\n");
  const header = (line: string): JsonObject => {
    const { indices, ...rest } = parseObject(line);
    return pick({ index: indices, ...rest }, "index", "expand_wildcards", "ignore_unavailable");
  };
  return lines.map((line, at) => `${JSON.stringify(at % 2 === 0 ? header(line) : {})}\n`).join("");
}

function listingOfIndices({ aggs, aggregations }: JsonObject): JsonObject {
  const listsIndices = own(aggs ?? aggregations, "indices") !== undefined;
  return listsIndices ? { aggs: { indices: { terms: { field: "_index" } } } } : {};
}

function namesOfAliasAction(action: Json): JsonObject {
  const entries = Object.entries(isObject(action) ? action : {});
  return Object.fromEntries(entries.map(([kind, each]) => [kind, pick(each, "index", "indices", "alias", "aliases")]));
}

function namesInAliasActions(body: string): string {
  const actions = listAt(parseObject(withoutComments(body)).actions).map(namesOfAliasAction);
  const names = actions.flatMap((action) => Object.values(action)).flatMap((each) => Object.values(each ?? {}));
  return expressionAt(names.flat());
}

function emptied(value: Json | undefined): JsonObject {
  return Object.fromEntries(Object.keys(isObject(value) ? value : {}).map((key) => [key, {}]));
}

function pick(value: Json | undefined, ...keys: string[]): JsonObject {
  const entries = Object.entries(isObject(value) ? value : {});
  return Object.fromEntries(entries.filter(([key, inner]) => keys.includes(key) && inner !== undefined));
}

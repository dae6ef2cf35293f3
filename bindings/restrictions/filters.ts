// Applies a decision's document and field restrictions: to the query that goes out, and to the documents that return.

import { badRequest, demand, RolecastError } from "../error.js";
import { MappedSubject } from "../subject.js";
import type { Access, Json, JsonObject, Subject } from "../types.js";
import { isObject } from "../values.js";

export interface RestrictionOptions {
  /** The action that reads the documents; `indices:data/read/search` unless given. */
  action?: string;
  /** Roles that must agree too, as with an API key. */
  limited_by?: readonly string[];
}

/** Objects and arrays within each other. Each dot in a key counts too. */
const MAX_DOCUMENT_NESTING = 1000;

/**
 * The query to send to an index, alias or data stream: `query`, kept to the documents that the subject may see.
 * Throws a `RolecastError` if the subject may not search there.
 * @example filterQuery(subject, "events", { match: { message: "timeout" } })
 */
export function filterQuery(
  subject: Subject,
  index: string,
  query: JsonObject = { match_all: {} },
  options: RestrictionOptions = {},
): JsonObject {
  const groups = new Map<string, { names: string[]; filter: JsonObject[] }>();
  for (const [name, { queries, limited_by_queries }] of Object.entries(accessTo(subject, index, options))) {
    const filter = [queries, limited_by_queries].filter((list) => list !== undefined).map(anyOf);
    const key = JSON.stringify(filter);
    const group = groups.get(key) ?? { names: [], filter };
    group.names.push(name);
    groups.set(key, group);
  }
  const all = [...groups.values()];
  const byMember = all.map(({ names, filter }) => ({ bool: { filter: [{ terms: { _index: names } }, ...filter] } }));
  const filter = all.length === 1 ? all[0].filter : [anyOf(byMember)];
  return filter.length === 0 ? query : { bool: { must: [query], filter } };
}

/**
 * A hit's `_source` without the fields that are hidden or masked for the subject. `index` is the hit's `_index`, and
 * `via` the alias or data stream that was searched, if any. Throws a `RolecastError` if the subject may not read it.
 * @example filterSource(subject, hit._index, hit._source, { via: "events" })
 */
export function filterSource(
  subject: Subject,
  index: string,
  source: JsonObject,
  { via = index, ...options }: RestrictionOptions & { via?: string } = {},
): JsonObject {
  // A first walk keeps nothing, and collects the paths to ask about.
  const paths = new Set<string>();
  prune(source, (path) => {
    for (const each of withParents(path)) paths.add(each);
    return false;
  });
  const reached = accessTo(subject, via, options, [...paths]);
  if (!Object.hasOwn(reached, index)) throw new RolecastError("denied", `\`${index}\` is no concrete index in reach`);
  const { restricts_fields, excludes_fields, fields, masked } = reached[index];
  if (!restricts_fields) return source;

  const readable = new Set(fields);
  const isMasked = new Set(masked);
  const keeps = (path: string): boolean =>
    !isMasked.has(path) && (excludes_fields ? withParents(path) : [path]).every((each) => readable.has(each));
  return (prune(source, keeps) ?? {}) as JsonObject;
}

function accessTo(
  subject: Subject,
  index: string,
  { action = "indices:data/read/search", limited_by, ...others }: RestrictionOptions,
  fields?: string[],
): Record<string, Access> {
  for (const key in others) badRequest(`unknown option \`${key}\``);
  demand(!MappedSubject.isClusterLevel(subject, action), "action", "the index-level action that reads the documents");
  const { access, error } = subject.decide({ action, indices: [index], fields, limited_by });
  if (access) return access;
  throw new RolecastError(error?.code ?? "denied", error?.message ?? `\`${action}\` is denied on \`${index}\``);
}

/** The server takes a `bool` without clauses for all documents, so that is never built. */
function anyOf(queries: JsonObject[]): JsonObject {
  return queries.length > 1
    ? { bool: { should: queries, minimum_should_match: 1 } }
    : (queries[0] ?? { match_none: {} });
}

/** `a.b.c` gives `a`, `a.b` and itself. */
export function withParents(path: string): string[] {
  let end = -1;
  return path.split(".").map(({ length }) => {
    end += length + 1;
    return path.slice(0, end);
  });
}

/** A copy with the values whose dotted path `keeps` accepts; undefined if there are none. */
function prune(value: Json, keeps: (path: string) => boolean, path?: string, depth = 0): Json | undefined {
  if (depth > MAX_DOCUMENT_NESTING)
    throw new RolecastError("limit", `the document is nested over ${MAX_DOCUMENT_NESTING} deep`);
  if (Array.isArray(value)) {
    const items = value.map((item) => prune(item, keeps, path, depth + 1));
    if (items.every((item) => item === undefined)) return undefined;
    // An emptied object stays in its array, so that the others keep their positions.
    return items.flatMap((item, at) => (item !== undefined ? [item] : isObject(value[at]) ? [{}] : []));
  }
  if (!isObject(value)) return keeps(path ?? "") ? value : undefined;
  const entries = Object.entries(value).flatMap(([key, item]) => {
    const kept = prune(item, keeps, path === undefined ? key : `${path}.${key}`, depth + key.split(".").length);
    return kept === undefined ? [] : [[key, kept]];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

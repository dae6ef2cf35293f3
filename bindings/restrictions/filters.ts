// Applies a decision's document and field restrictions: to the query that goes out, and to the documents that return.

import { type CatalogEntry, concreteIndices } from "../catalog/catalog.js";
import { expand } from "../catalog/expand.js";
import { isExpression } from "../decide/targets.js";
import { badRequest, demand, RolecastError } from "../error.js";
import { MappedSubject } from "../subject.js";
import type { Access, Action, Json, JsonObject, Subject } from "../types.js";
import { isObject, isStrings } from "../values.js";

export interface RestrictionOptions {
  /** The action that reads the documents; `indices:data/read/search` unless given. */
  action?: Action;
  /** Roles that must agree too, as with an API key. */
  limited_by?: readonly string[];
}

/** A document from which any field may have been removed. */
export type Filtered<Source> = unknown extends Source
  ? Source
  : Source extends readonly (infer Item)[]
    ? Filtered<Item>[]
    : { [Key in keyof Source]?: Filtered<Source[Key]> };

/** As a constraint, this keeps a word such as `"and"` in a query from being widened to `string`, which the clients refuse. */
type Clause = { [key: string]: Clause | Clause[] | "" };

/** As `NoInfer`, which needs TypeScript 5.4. */
type NotInferred<T> = [T][T extends unknown ? 0 : never];

/** Objects and arrays within each other. Each dot in a key counts too. */
const MAX_DOCUMENT_NESTING = 1000;

/**
 * The query to send to `index`: `query`, limited to the documents that the subject may see. `index` is a name, or an
 * index expression such as `logs-*`, which needs a catalog. Throws a `RolecastError` if the subject may not search there.
 * @example filterQuery(subject, "events-*", { match: { message: "timeout" } })
 */
export function filterQuery<Query extends object | Clause = { match_all: Record<never, never> }>(
  subject: Subject,
  index: string | readonly string[],
  query?: Query,
  options?: RestrictionOptions,
): Partial<NotInferred<Query>> & JsonObject;
export function filterQuery(
  subject: Subject,
  index: string,
  query?: JsonObject,
  options?: RestrictionOptions,
): JsonObject;
export function filterQuery(
  subject: Subject,
  index: string | readonly string[],
  query: JsonObject = { match_all: {} },
  options: RestrictionOptions = {},
): JsonObject {
  const target = joined(index);
  const { access, indices } = decide(subject, target, options);
  if (indices) checkAliasFilters(subject, target, indices);

  const groups = new Map<string, { names: string[]; filter: JsonObject[] }>();
  for (const [name, { queries, limited_by_queries }] of Object.entries(access)) {
    const filter = [queries, limited_by_queries].filter((list) => list !== undefined).map(anyOf);
    const key = JSON.stringify(filter);
    const group = groups.get(key) ?? { names: [], filter };
    group.names.push(name);
    groups.set(key, group);
  }
  const all = [...groups.values()];
  const byMember = all.map(({ names, filter }) => ({ bool: { filter: [{ terms: { _index: names } }, ...filter] } }));
  // On the cluster an expression also matches forbidden indices and new ones, so its query always lists the granted ones.
  const filter = all.length === 1 && !indices ? all[0].filter : [anyOf(byMember)];
  return filter.length === 0 ? query : { bool: { must: [query], filter } };
}

/**
 * In Elasticsearch an index may be granted only through an alias, and so only within that alias's filter. If the
 * expression also reaches the index by a forbidden name, the cluster skips that filter, and no query can restore it.
 */
function checkAliasFilters(subject: Subject, expression: string, granted: readonly string[]): void {
  const evaluator = MappedSubject.evaluatorOf(subject);
  if (evaluator?.text.aliases !== "by-name") return;
  const { catalog } = evaluator;
  const entriesOf = (names: readonly string[]): CatalogEntry[] =>
    names.flatMap((name) => catalog?.entries.get(name) ?? []);
  const grantedEntries = new Set(entriesOf(granted));
  const matched = entriesOf(expand(expression, catalog, false, ["open"]).names);
  const atRisk = new Set(matched.filter((entry) => !grantedEntries.has(entry)).flatMap(concreteIndices));
  for (const entry of grantedEntries) {
    if (entry.kind !== "alias") for (const index of concreteIndices(entry)) atRisk.delete(index);
  }
  const alias = [...grantedEntries].find((entry) => concreteIndices(entry).some((index) => atRisk.has(index)));
  if (alias)
    badRequest(`\`${expression}\` would bypass any filter of the alias \`${alias.name}\`; search the alias by name`);
}

type SourceOptions = RestrictionOptions & { via?: string | readonly string[] };

/**
 * A hit's `_source` without the fields that are hidden or masked for the subject. `index` is the hit's `_index`, and
 * `via` the alias, data stream or expression that was searched. Throws a `RolecastError` if the subject may not read it.
 * @example filterSource(subject, hit._index, hit._source, { via: "events" })
 */
export function filterSource<Source extends object>(
  subject: Subject,
  index: string | undefined,
  source: Source,
  options?: SourceOptions,
): Filtered<Source> & JsonObject;
export function filterSource<Source extends object>(
  subject: Subject,
  index: string | undefined,
  source: Source | undefined,
  options?: SourceOptions,
): Filtered<Source> | undefined;
export function filterSource(subject: Subject, index: string, source: JsonObject, options?: SourceOptions): JsonObject;
export function filterSource(
  subject: Subject,
  index: string | undefined,
  source: object | undefined,
  { via, ...options }: SourceOptions = {},
): unknown {
  demand(typeof index === "string", "index", "the hit's `_index`");
  // In a whole hit every path would start with `_source`, so no field rule would apply to it.
  demand(![source].flat().some(isHit), "source", "the hit's `_source`, not the whole hit");
  // A first walk keeps nothing, and collects the paths to ask about.
  const paths = new Set<string>();
  prune((source ?? {}) as Json, (path) => {
    for (const each of withParents(path)) paths.add(each);
    return false;
  });
  const reached = decide(subject, joined(via ?? index), options, [...paths]).access;
  if (!Object.hasOwn(reached, index))
    throw new RolecastError("denied", `\`${index}\` is not an index that the subject can read here`);
  const { restricts_fields, excludes_fields, fields, masked } = reached[index];
  if (!restricts_fields || source === undefined) return source;

  const readable = new Set(fields);
  const isMasked = new Set(masked);
  const keeps = (path: string): boolean =>
    !isMasked.has(path) && (excludes_fields ? withParents(path) : [path]).every((each) => readable.has(each));
  return prune(source as Json, keeps) ?? {};
}

/** The servers do not allow these keys in a document. */
function isHit(value: unknown): boolean {
  return isObject(value) && ["_index", "_id", "_source"].filter((key) => key in value).length > 1;
}

/** The official clients take a list of names too, and join it so. */
function joined(index: string | readonly string[]): string {
  demand(typeof index === "string" || isStrings(index), "index", "a string or a list of strings");
  return String(index);
}

/** Throws unless it is allowed. `indices` is there only for an expression. */
function decide(
  subject: Subject,
  target: string,
  { action = "indices:data/read/search", limited_by, ...others }: RestrictionOptions,
  fields?: string[],
): { access: Record<string, Access>; indices?: string[] } {
  for (const key in others) badRequest(`unknown option \`${key}\``);
  demand(!MappedSubject.isClusterLevel(subject, action), "action", "the index-level action that reads the documents");
  const names = isExpression(target) ? { expression: target } : { indices: [target] };
  const { access, indices, error } = subject.decide({ action, ...names, fields, limited_by });
  if (access) return { access, indices };
  throw new RolecastError(error?.code ?? "denied", error?.message ?? `\`${action}\` is denied on \`${target}\``);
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

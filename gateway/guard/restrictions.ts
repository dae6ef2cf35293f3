// Works out how to apply a user's document and field restrictions to a request, or refuses it.

import type { Access, JsonObject } from "../../bindings/index.js";
import { concreteIndices } from "../../bindings/internal.js";
import type { Context } from "../context.js";
import type { Grant, Scope, Target } from "../operations/operation.js";
import { quoted, Refusal, unsupported } from "../refusals/refusal.js";
import { staleMappings } from "../refusals/stale.js";
import { FieldAccess } from "../restrictions/field-access.js";
import { FieldRules } from "../restrictions/field-rules.js";
import { type IndexMapping, mappingOf } from "../restrictions/mappings.js";
import {
  confirmLater,
  confirmUnlistedLater,
  hasUnstableWildcards,
  isRestrictedAccess,
  parentsOf,
} from "./changing-names.js";

type Restricted = Partial<Pick<Grant, "names" | "filter" | "fields" | "isExpected">>;

/** Each shard compares its index with every name in the filter, so for more than this a lookup is cheaper. */
const MAX_NAMES_IN_FILTER = 1000;

const MATCH_ALL = { match_all: {} };
const MATCH_NONE = { match_none: {} };

export function demandUnrestricted({ access }: Target): void {
  const index = firstIndex(access, isRestrictedAccess);
  if (index) unsupported(`this request on ${quoted(index)}, which has document or field restrictions for this user`);
}

export function restrictSearchOf(target: Target, search: NonNullable<Scope["search"]>, context: Context): Restricted {
  const withFields = firstIndex(target.access, restrictsFields);
  if (withFields && search.copiesDocuments) {
    unsupported(`copying or rewriting documents of ${quoted(withFields)}, which has field restrictions for this user`);
  }
  if (search.defeatsFilter) return withoutFilter(target, search.defeatsFilter, context);

  confirmUnlistedLater(target, context);
  const { stable, unstable } = parentsOf(target, context);
  const hasWildcards = hasUnstableWildcards(target, context);
  const isLimited = unstable.length > 0 || (hasWildcards && target.names.length <= MAX_NAMES_IN_FILTER);
  if (hasWildcards && !isLimited) context.unconfirmed.push(target);
  if (!isLimited && !firstIndex(target.access, isRestrictedAccess)) return {};
  return {
    filter: documentFilter(target, stable, isLimited, context),
    fields: fieldAccess(target, stable, context),
    isExpected: isLimited ? expectedIndices(target, stable, context) : undefined,
  };
}

/** The response to a get names the document's index, so it is checked afterwards, in document-reads.ts. */
export function restrictDocument(target: Target, context: Context): Restricted {
  if (firstIndex(target.access, isRestrictedAccess)) return restrictSearchOf(target, {}, context);
  confirmLater(target, context);
  return {};
}

/** A list of fields shows no documents. It still gets the filter, as a sign that some of them are hidden. */
export function restrictListing(target: Target, context: Context): Restricted {
  confirmLater(target, context);
  const { stable } = parentsOf(target, context);
  return { filter: documentFilter(target, stable, false, context), fields: fieldAccess(target, stable, context) };
}

/** For a search that a filter would not restrict. An index that shows no document at all can be left out instead. */
function withoutFilter(whole: Target, part: string, context: Context): Restricted {
  const isEmpty = (name: string): boolean => whole.wildcards === undefined && showsNothing(whole.access[name]);
  const names = whole.names.filter((name) => !isEmpty(name));
  const reached = new Set(names.flatMap((name) => indicesOf(name, context)));
  const access = Object.fromEntries(Object.entries(whole.access).filter(([index]) => reached.has(index)));
  const target = { ...whole, names, access };

  const withQueries = firstIndex(access, ({ queries }) => queries !== undefined);
  if (withQueries) unsupported(`[${part}] on ${quoted(withQueries)}, which has document restrictions for this user`);
  confirmLater(target, context);
  return { names, fields: fieldAccess(target, parentsOf(target, context).stable, context) };
}

/** With `isLimited`, the filter also leaves out every index that the catalog does not have under these names. */
function documentFilter(
  { access }: Target,
  stable: readonly string[],
  isLimited: boolean,
  context: Context,
): JsonObject | undefined {
  const indices = groupByQueries(Object.keys(access), (index) => access[index]);
  if (!isLimited && indices.length <= 1) return indices[0]?.queries && filterOf(indices[0].queries);

  // In a query on `_index`, an alias or a data stream matches what it holds at that moment.
  const accessOfParent = (name: string): Access | undefined => {
    const members = groupByQueries(indicesOf(name, context), (index) => access[index]);
    return members.length === 1 ? members[0] : undefined;
  };
  const should = [...indices, ...groupByQueries(stable, accessOfParent)].map(({ names, queries }) => ({
    bool: { filter: [{ terms: { _index: names } }, filterOf(queries)] },
  }));
  return should.length === 0 ? MATCH_NONE : { bool: { should, minimum_should_match: 1 } };
}

interface QueryGroup {
  readonly names: string[];
  readonly queries?: JsonObject[];
}

function groupByQueries(names: readonly string[], accessOf: (name: string) => Access | undefined): QueryGroup[] {
  const groups = new Map<string, QueryGroup>();
  for (const name of names) {
    const access = accessOf(name);
    if (!access) continue;
    const key = JSON.stringify(access.queries ?? null);
    const group = groups.get(key) ?? { names: [], queries: access.queries };
    group.names.push(name);
    groups.set(key, group);
  }
  return [...groups.values()];
}

function filterOf(queries: JsonObject[] | undefined): JsonObject {
  if (queries === undefined) return MATCH_ALL;
  // A `bool` without clauses would match every document.
  const anyOf =
    queries.length > 1 ? { bool: { should: queries, minimum_should_match: 1 } } : (queries[0] ?? MATCH_NONE);
  return { bool: { must: [MATCH_ALL], filter: [anyOf] } };
}

function expectedIndices({ access, names }: Target, stable: readonly string[], context: Context): Grant["isExpected"] {
  const streams = stable.filter((name) => context.catalog?.entries.get(name)?.kind === "data_stream");
  return (index) =>
    Object.hasOwn(access, index) || names.includes(index) || streams.some((name) => index.startsWith(`.ds-${name}-`));
}

function fieldAccess(target: Target, stable: readonly string[], context: Context): FieldAccess | undefined {
  const { action, names, access } = target;
  const restricted = firstIndex(access, restrictsFields);
  if (!restricted) return undefined;

  const reached = new Map(
    Object.keys(access).map((index) => [index, { access: access[index], names: [] as string[] }]),
  );
  for (const name of names) for (const index of indicesOf(name, context)) reached.get(index)?.names.push(name);
  const newestByStream = new Map(stable.map((name) => [name, indicesOf(name, context).at(-1) ?? name]));
  const mappings = mappingsOf([...reached.keys()], restricted, context);
  return new FieldAccess(new FieldRules(context.subject, action, reached), mappings, newestByStream);
}

function mappingsOf(indices: readonly string[], restricted: string, context: Context): Map<string, IndexMapping> {
  if (!context.mappings) {
    unsupported(`reading ${quoted(restricted)}, which has field restrictions for this user, without [mappings]`);
  }
  const current = context.mappings() ?? staleMappings("it has none yet");
  if (!(Date.now() < current.expiresAt)) staleMappings("those that it has are too old");
  return new Map(indices.map((index) => [index, mappingOf(current.indices, index) ?? unmapped(index, context)]));
}

function unmapped(index: string, { catalog }: Context): never {
  if (catalog?.entries.has(index) !== false) staleMappings(`it has none for ${quoted(index)}`);
  throw new Refusal("not-found", 404, "index_not_found_exception", `no such index ${quoted(index)}`);
}

export function indicesOf(name: string, { catalog }: Context): string[] {
  const entry = catalog?.related.get(name);
  return entry ? concreteIndices(entry).map((index) => index.name) : [name];
}

function restrictsFields(access: Access): boolean {
  return access.restricts_fields === true;
}

/** OpenSearch shows no role the documents of its security index, or of a system index. */
function showsNothing(access: Access | undefined): boolean {
  return access?.queries?.every((query) => "match_none" in query) ?? false;
}

function firstIndex(access: Target["access"], holds: (access: Access) => boolean): string | undefined {
  for (const index in access) if (holds(access[index])) return index;
  return undefined;
}

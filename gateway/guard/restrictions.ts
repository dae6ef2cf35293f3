// Document restrictions are enforced on searches, by a filter. Nothing else is: hiding a field takes the mappings,
// since an alias, a copy or a runtime field can show it under another name.

import { type Access, type Decision, filterQuery, type JsonObject } from "../../bindings/index.js";
import type { Context } from "../context.js";
import { SEARCH } from "../operations/checks.js";
import { quoted, unsupported } from "../refusals/refusal.js";

export function demandUnrestricted(decision: Decision): void {
  const index = firstIndex(decision, (access) => hasQueries(access) || access.restricts_fields === true);
  if (index) unsupported(`this request on ${quoted(index)}, which has document or field restrictions for this user`);
}

/** The query that keeps a search of `names` to the documents that the user may see; undefined if that is all. */
export function documentFilter(
  context: Context,
  names: readonly string[],
  decision: Decision,
  defeatsFilter: string | undefined,
): JsonObject | undefined {
  const withFields = firstIndex(decision, (access) => access.restricts_fields === true);
  if (withFields) unsupported(`a search of ${quoted(withFields)}, which has field restrictions for this user`);
  const withQueries = firstIndex(decision, hasQueries);
  if (!withQueries) return undefined;
  if (defeatsFilter) {
    unsupported(`[${defeatsFilter}] on ${quoted(withQueries)}, which has document restrictions for this user`);
  }
  if (names.length === 1) return filterQuery(context.subject, names[0]);

  const indicesByFilter = new Map<string, string[]>();
  for (const name of names) {
    const filter = JSON.stringify(filterQuery(context.subject, name));
    const indices = indicesByFilter.get(filter) ?? [];
    indices.push(...Object.keys(context.subject.decide({ action: SEARCH, indices: [name] }).access ?? {}));
    indicesByFilter.set(filter, indices);
  }
  const should = Array.from(indicesByFilter, ([filter, indices]) => ({
    bool: { filter: [{ terms: { _index: indices } }, JSON.parse(filter)] },
  }));
  return { bool: { should, minimum_should_match: 1 } };
}

function hasQueries(access: Access): boolean {
  return access.queries !== undefined;
}

function firstIndex({ access = {} }: Decision, holds: (access: Access) => boolean): string | undefined {
  return Object.keys(access).find((index) => holds(access[index]));
}

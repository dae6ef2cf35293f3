// How two decisions on one question differ, and in which direction.

import type { Access, Decision, Json, JsonObject } from "../../../bindings/index.js";
import { inSource, withParentFields } from "../../model/fields.js";
import { verdictOf } from "../../verdict.js";
import { isTemplateThatMayFail } from "../model/placeholders.js";
import { type Both, both, unmatched } from "../model/sides.js";
import type { Effect } from "../types.js";

export interface Difference {
  readonly aspect: "access" | "documents" | "fields" | "masks";
  readonly effect: Effect;
  /** The fields that it is about. */
  readonly fields?: readonly string[];
  /** The fields that a question must list to show it. */
  readonly fieldsToAsk?: readonly string[];
}

const HIDDEN = 0;
const MASKED = 1;
const SHOWN = 2;

/** How much an effect matters to someone who guards against widening. No effect is 0. */
export function severityOf(effect: Effect): number {
  return effect === "narrows" ? 1 : 2;
}

export function differencesOf(decisions: Both<Decision>): Difference[] {
  const levels = both((side) => levelOf(decisions[side]));
  if (levels.old !== levels.new) return [{ aspect: "access", effect: effectOf(levels) }];
  if (decisions.old.access === undefined || decisions.new.access === undefined) return [];

  // Each question names one index.
  const access = both((side): Access => Object.values(decisions[side].access ?? {})[0] ?? {});
  const effect = documentsEffect(both((side) => access[side].queries));
  return [...(effect ? [{ aspect: "documents", effect } as const] : []), ...fieldDifferences(access)];
}

function levelOf(decision: Decision): number {
  return decision.tenant === "RW" ? 2 : Number(verdictOf(decision) === true);
}

function effectOf(levels: Both<number>): Effect {
  return levels.new > levels.old ? "widens" : "narrows";
}

/** Queries are combined with OR, so an extra one shows more. What a query matches is not analysed. */
function documentsEffect(queries: Both<readonly JsonObject[] | undefined>): Effect | undefined {
  if (queries.old === undefined) return queries.new === undefined ? undefined : "narrows";
  if (queries.new === undefined) return "widens";
  const only = unmatched(
    both((side) => (queries[side] ?? []).filter(mayMatch).map((query) => ({ query, key: canonical(query) }))),
  );
  if (only.old.length === 0) return only.new.length === 0 ? undefined : "widens";
  if (!queries.new.some(mayMatch)) return "narrows";
  // A template that cannot be filled in refuses the whole index, so some users gain when it is removed.
  return only.new.length > 0 || only.old.some(({ query }) => isTemplateThatMayFail(query)) ? "unknown" : "narrows";
}

function mayMatch(query: JsonObject): boolean {
  return !("match_none" in query);
}

/** The same for any order of an object's keys. */
function canonical(value: Json): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonical)}]`;
  const members = Object.entries(value).map(([key, inner]) => `${JSON.stringify(key)}:${canonical(inner)}`);
  return `{${members.sort()}}`;
}

function fieldDifferences(access: Both<Access>): Difference[] {
  if (!access.old.restricts_fields && !access.new.restricts_fields) return [];
  const fields = [...new Set([...(access.old.fields ?? []), ...(access.new.fields ?? [])])];
  const hasExclusions = access.old.excludes_fields || access.new.excludes_fields;
  // A field may be searchable and yet missing from `_source`, so the two are compared separately.
  const views = hasExclusions ? [access, both((side) => inSource(access[side]))] : [access];

  const fieldsByChange = new Map<string, Pick<Difference, "aspect" | "effect"> & { fields: Set<string> }>();
  for (const view of views) {
    const visibility = both((side) => visibilityIn(view[side]));
    for (const field of fields) {
      const levels = both((side) => visibility[side](field));
      if (levels.old === levels.new) continue;
      const aspect = levels.old === HIDDEN || levels.new === HIDDEN ? "fields" : "masks";
      const effect = effectOf(levels);
      const change = fieldsByChange.get(aspect + effect) ?? { aspect, effect, fields: new Set<string>() };
      change.fields.add(field);
      fieldsByChange.set(aspect + effect, change);
    }
  }
  return Array.from(fieldsByChange.values(), ({ aspect, effect, fields: [...changed] }) => ({
    aspect,
    effect,
    fields: changed,
    fieldsToAsk: hasExclusions ? withParentFields(changed) : changed,
  }));
}

function visibilityIn({ fields, masked }: Access): (field: string) => number {
  const [readable, isMasked] = [new Set(fields), new Set(masked)];
  return (field) => {
    if (!readable.has(field)) return HIDDEN;
    return isMasked.has(field) ? MASKED : SHOWN;
  };
}

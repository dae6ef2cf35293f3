// Finds the documents and fields that a permitted index shows.

import * as layout from "../../assembly/layout.js";
import { type ActionQuestion, isProtected, matchTargets } from "../decide/actions.js";
import type { Target } from "../decide/targets.js";
import type { Access, JsonObject } from "../types.js";
import type { RoleSet } from "../users/role-set.js";
import { lostRestrictions } from "./lost-restrictions.js";

export type IndexQuestion = ActionQuestion & { readonly fields?: readonly string[] };

/** For one question. The members of an alias may share a target, and many indices a query: each is worked out once. */
export function accessFinder(
  roleSets: readonly RoleSet[],
  question: IndexQuestion,
): (targets: readonly Target[]) => Access {
  const rendered = roleSets.map(() => new Map<number, JsonObject>());
  const known = new Map<Target, Access>();
  return (targets) => {
    if (targets.length > 1) return accessTo(roleSets, question, targets, rendered);
    const access = known.get(targets[0]) ?? accessTo(roleSets, question, targets, rendered);
    known.set(targets[0], access);
    return access;
  };
}

function accessTo(
  roleSets: readonly RoleSet[],
  { action, fields }: IndexQuestion,
  targets: readonly Target[],
  rendered: readonly Map<number, JsonObject>[],
): Access {
  const access: Access = {};
  const masked = new Set<string>();
  let readable = fields;
  for (const [position, roleSet] of roleSets.entries()) {
    const { evaluator } = roleSet;
    const inForce = restrict(roleSet, action, targets);
    if (!(inForce & layout.KIND_INDEX) && evaluator.text.hidesUncovered) {
      return { queries: [{ match_none: {} }], restricts_fields: true, ...(fields && { fields: [] }) };
    }
    const queriesKey = position === 0 ? "queries" : "limited_by_queries";
    if (inForce & layout.FLAG_QUERY) access[queriesKey] = roleSet.queries(rendered[position]);
    if (!(inForce & layout.FLAGS_OF_FIELDS)) continue;
    access.restricts_fields = true;
    if (inForce & layout.FLAG_HIDDEN) access.excludes_fields = true;
    readable = readable?.filter((field) => {
      const shown = evaluator.wasm.fieldAccess(evaluator.write(field));
      if (shown === layout.FIELD_IS_MASKED) masked.add(field);
      return shown !== layout.FIELD_IS_HIDDEN;
    });
  }
  if (isEmptied(roleSets[0], targets[0])) access.queries = [{ match_none: {} }];
  if (readable) access.fields = [...readable];
  if (masked.size > 0) access.masked = readable?.filter((field) => masked.has(field));
  return access;
}

/** Leaves the evaluator with the restrictions that count on the targets, and returns the flags of their kinds. */
function restrict(roleSet: RoleSet, action: string, targets: readonly Target[]): number {
  const { evaluator } = roleSet;
  // If a backing index is asked for by name and through an alias, only the grants that apply both ways count.
  const { actionsField } = targets.find((target) => target.actionsField === layout.GRANT_ACTIONS) ?? targets[0];
  evaluator.wasm.resetBudget();
  const lost = lostRestrictions(roleSet, targets[0].names);
  matchTargets(roleSet, targets);
  let inForce = evaluator.wasm.restrict(evaluator.action(action), actionsField);
  for (const [group, kind] of lost) inForce = evaluator.wasm.loseRestrictions(group, kind);
  return inForce;
}

/** The server authorizes a request for a protected index, and then gives it an empty view of each shard. */
function isEmptied(roleSet: RoleSet, { names: [index] }: Target): boolean {
  return roleSet.evaluator.text.hidesProtected && isProtected(roleSet, [index]);
}

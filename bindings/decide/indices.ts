// Builds the decision of an index question. The user's roles and those of `limited_by` must both allow it.

import * as layout from "../../assembly/layout.js";
import { type Mode, resolveExpression } from "../catalog/expression.js";
import { badRequest, RolecastError, refusal } from "../error.js";
import { accessFinder, type IndexQuestion } from "../restrictions/access.js";
import type { Access, Decision, Question } from "../types.js";
import type { RoleSet } from "../users/role-set.js";
import { isIn, permitsOn, permitsSomewhere, permitsWithoutIndices } from "./actions.js";
import { leavesStreamsUnresolved, type Target, targetsOf, unresolvedAliases } from "./targets.js";

/** These errors refuse one index, and leave the others to be judged. */
const ERRORS_OF_ONE_INDEX = ["missing-variable", "ambiguous-restriction"];

/** `written` lists the names that the request gave itself, and that did not come from a wildcard. */
export function decideIndices(
  roleSets: readonly RoleSet[],
  question: IndexQuestion,
  names: readonly string[],
  written = names,
  needsOneRole = roleSets[0].evaluator.text.oneRoleForAll,
): Decision {
  if (names.length === 0) badRequest("`indices` must not be empty");
  const { evaluator } = roleSets[0];
  const permits = (targets: readonly Target[]): boolean => permitsOn(roleSets, question, targets);
  const targetsByName = names.map((name) => targetsOf(evaluator, name));
  const permitted = targetsByName.filter(permits);
  const needsWhole = names.length > 1 && needsOneRole;
  const aliases = unresolvedAliases(evaluator, written);
  const isPermitted =
    permitted.length === names.length &&
    (!needsWhole || permits(permitted.flat())) &&
    (aliases.length === 0 || permits(aliases));

  const access: [string, Access][] = [];
  const failed = new Set<Target>();
  let failure: RolecastError | undefined;
  const accessTo = accessFinder(roleSets, question);
  for (const [index, targets] of byIndex(permitted.flat())) {
    try {
      access.push([index, accessTo(targets)]);
    } catch (error) {
      if (!(error instanceof RolecastError) || !ERRORS_OF_ONE_INDEX.includes(error.code)) throw error;
      failure ??= new RolecastError(error.code, `\`${index}\` is refused: ${error.message}`);
      for (const target of targets) failed.add(target);
    }
  }

  const granted = new Set(permitted.filter((targets) => !targets.some((target) => failed.has(target))));
  const denied = names.filter((_, position) => !granted.has(targetsByName[position]));
  if (!isPermitted) return { allowed: false, denied };
  return failure ? { ...refusal(failure), denied } : { allowed: true, denied, access: Object.fromEntries(access) };
}

function byIndex(targets: readonly Target[]): Map<string, Target[]> {
  const grouped = new Map<string, Target[]>();
  for (const target of targets) {
    for (const index of target.indices) grouped.get(index)?.push(target) ?? grouped.set(index, [target]);
  }
  return grouped;
}

export function decideExpression(
  roleSets: readonly RoleSet[],
  question: IndexQuestion,
  expression: string,
  options: Question,
): Decision {
  const { evaluator } = roleSets[0];
  const isNarrowed =
    evaluator.text.expressions === "narrow-wildcards" || isIn(evaluator, question.action, layout.NARROWED_ACTIONS);
  const mode = (isNarrowed ? evaluator.text.expressions : "refuse") as Mode;
  const permits = (name?: string, beside: readonly string[] = []): boolean => {
    evaluator.wasm.resetBudget();
    if (name !== undefined) {
      const targets = [...targetsOf(evaluator, name), ...unresolvedAliases(evaluator, [name, ...beside])];
      return permitsOn(roleSets, question, targets);
    }
    return mode === "narrow-wildcards"
      ? permitsSomewhere(roleSets, question.action)
      : permitsWithoutIndices(roleSets, question);
  };
  const { alwaysNarrows, oneRoleForAll } = evaluator.text;
  const server = { mode, permits, alwaysNarrows, leavesStreamsUnresolved: leavesStreamsUnresolved(evaluator) };
  const { indices, allowed } = resolveExpression(expression, evaluator.catalog, server, options);
  if (!allowed) return { allowed, indices };
  if (indices.length === 0) return { allowed, indices, access: {} };
  // A server that always narrows accepts the indices that are left, whichever roles grant them.
  const needsOneRole = oneRoleForAll && !(alwaysNarrows && isNarrowed);
  const { denied: _, ...decision } = decideIndices(roleSets, question, indices, [], needsOneRole);
  return { ...decision, indices };
}

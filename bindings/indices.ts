// Builds the decision of an index question. Each side, the user's roles and those of `limited_by`, must agree.

import * as layout from "../assembly/layout.js";
import { type ActionQuestion, cover, isIn, permitsOn, permitsSomewhere, permitsWithoutIndices } from "./actions.js";
import { badRequest, RolecastError, refusal } from "./error.js";
import { resolveExpression } from "./expression.js";
import type { Holder } from "./holder.js";
import { type Target, targetsOf } from "./targets.js";
import type { Access, Decision } from "./types.js";

type IndexQuestion = ActionQuestion & { readonly fields?: readonly string[] };

export function decideIndices(sides: readonly Holder[], question: IndexQuestion, names: readonly string[]): Decision {
  if (names.length === 0) badRequest("`indices` must not be empty");
  const permits = (targets: readonly Target[]): boolean => permitsOn(sides, question, targets);
  const targetsByName = names.map((name) => targetsOf(sides[0].evaluator, name));
  const denied = names.filter((_, position) => !permits(targetsByName[position]));
  const needsWhole = names.length > 1 && sides[0].evaluator.text.oneRoleForAll;
  if (denied.length > 0 || (needsWhole && !permits(targetsByName.flat()))) return { allowed: false, denied };

  const targetsByIndex = new Map<string, Target[]>();
  for (const target of targetsByName.flat()) {
    for (const index of target.indices) targetsByIndex.get(index)?.push(target) ?? targetsByIndex.set(index, [target]);
  }

  const access: [string, Access][] = [];
  const unfilled = new Set<Target>();
  let missing: RolecastError | undefined;
  for (const [index, targets] of targetsByIndex) {
    try {
      access.push([index, accessTo(sides, question, targets)]);
    } catch (fault) {
      if (!(fault instanceof RolecastError) || fault.code !== "missing-variable") throw fault;
      missing ??= new RolecastError(fault.code, `\`${index}\` is refused: ${fault.message}`);
      for (const target of targets) unfilled.add(target);
    }
  }
  if (!missing) return { allowed: true, denied, access: Object.fromEntries(access) };
  const refused = names.filter((_, position) => targetsByName[position].some((target) => unfilled.has(target)));
  return { ...refusal(missing), denied: refused };
}

export function decideExpression(sides: readonly Holder[], question: IndexQuestion, expression: string): Decision {
  const { evaluator } = sides[0];
  const isNarrowed = isIn(evaluator, question.action, layout.NARROWED_ACTIONS);
  const mode = (isNarrowed ? evaluator.text.expressions : "refuse") as Parameters<typeof resolveExpression>[2];
  const { indices, allowed } = resolveExpression(expression, evaluator.catalog, mode, (name) => {
    evaluator.wasm.resetBudget();
    if (name !== undefined) return permitsOn(sides, question, targetsOf(evaluator, name));
    return mode === "narrow-wildcards"
      ? permitsSomewhere(sides, question.action)
      : permitsWithoutIndices(sides, question);
  });
  if (!allowed) return { allowed, indices };
  if (indices.length === 0) return { allowed, indices, access: {} };
  const { denied: _, ...decision } = decideIndices(sides, question, indices);
  return { ...decision, indices };
}

function accessTo(sides: readonly Holder[], { action, fields }: IndexQuestion, targets: readonly Target[]): Access {
  const access: Access = {};
  const masked = new Set<string>();
  let readable = fields;
  for (const [position, side] of sides.entries()) {
    const { evaluator } = side;
    cover(side, targets);
    const inForce = evaluator.wasm.restrict(evaluator.action(action), targets[0].actionsField);
    if (inForce & layout.FLAG_QUERY) access[position === 0 ? "queries" : "limited_by_queries"] = side.queries();
    if (!(inForce & layout.FLAGS_OF_FIELDS)) continue;
    access.restricts_fields = true;
    if (inForce & layout.FLAG_HIDDEN) access.excludes_fields = true;
    readable = readable?.filter((field) => {
      const shown = evaluator.wasm.fieldAccess(evaluator.write(field));
      if (shown === layout.FIELD_IS_MASKED) masked.add(field);
      return shown !== layout.FIELD_IS_HIDDEN;
    });
  }
  if (readable) access.fields = [...readable];
  if (masked.size > 0) access.masked = readable?.filter((field) => masked.has(field));
  return access;
}

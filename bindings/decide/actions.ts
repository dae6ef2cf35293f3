// Puts an action to the evaluator, step by step: on the cluster, on named indices, or on all of them.

import * as layout from "../../assembly/layout.js";
import { badRequest, RolecastError } from "../error.js";
import type { Evaluator } from "../evaluator/evaluator.js";
import type { Holder } from "../users/role-set.js";
import { type Target, targetsOf } from "./targets.js";

export interface ActionQuestion {
  readonly action: string;
  readonly types?: readonly string[];
  readonly applications?: readonly string[];
}

const ANY_TYPE = ["*"];

export function isIn(evaluator: Evaluator, action: string, set: number): boolean {
  return evaluator.wasm.isIn(evaluator.action(action), set) !== 0;
}

/** Makes the evaluator's cover that of the targets. */
export function cover(holder: Holder, targets: readonly Pick<Target, "names">[]): void {
  const { evaluator } = holder;
  holder.use();
  evaluator.wasm.clearCover();
  for (const { names } of targets) for (const name of names) evaluator.wasm.coverName(evaluator.write(name));
}

/** The pools of the grants on these names that have this kind of restriction. With no names, all that are held. */
export function poolsOn(holder: Holder, names: readonly string[] | undefined, kind: number): number[] {
  const { wasm, exchange } = holder.evaluator;
  cover(holder, [{ names: names ?? [] }]);
  if (!names) wasm.coverEverywhere(false);
  return [...exchange.subarray(0, wasm.listPools(kind))];
}

/** Every side, the user's roles and those of `limited_by`, must agree. */
export function permitsOn(sides: readonly Holder[], question: ActionQuestion, targets: readonly Target[]): boolean {
  const { evaluator } = sides[0];
  if (isIn(evaluator, question.action, layout.CLUSTER_ACTIONS)) {
    return !changesProtected(sides[0], question.action, targets) && permitsOnCluster(sides, question);
  }
  if (targets.some(({ filters }) => filters > 1) && isIn(evaluator, question.action, layout.SINGLE_FILTER_ACTIONS)) {
    return false;
  }
  return allAgree(sides, (roles) =>
    targets.every((target) => {
      cover(roles, [target]);
      return coverPermits(evaluator, question, target.actionsField);
    }),
  );
}

export function permitsWithoutIndices(sides: readonly Holder[], question: ActionQuestion): boolean {
  const { action } = question;
  const { evaluator } = sides[0];
  const { text, catalog } = evaluator;
  if (isIn(evaluator, action, layout.CLUSTER_ACTIONS)) return permitsOnCluster(sides, question);
  if (isIn(evaluator, action, layout.OPEN_ACTIONS)) return true;
  if (isIn(evaluator, action, layout.COMPOSITE_ACTIONS)) return permitsSomewhere(sides, action);

  if (text.allIndices === "error") {
    const isIndexAction = text.vocabulary?.index.prefixes.some((prefix) => action.startsWith(prefix));
    return isIndexAction ? badRequest(`\`${action}\` needs \`indices\``) : false;
  }
  if (isIn(evaluator, action, layout.PROTECTED_ACTIONS)) return false;
  const listed = text.allIndices === "each-index" && catalog ? [...catalog.entries.values()] : [];
  const open = listed.filter(({ kind, attributes }) => kind === "index" && !attributes.includes("closed"));
  const targets = open.flatMap(({ name }) => targetsOf(evaluator, name));
  if (targets.length > 0) return permitsOn(sides, question, targets);

  return allAgree(sides, (roles) => {
    cover(roles, []);
    evaluator.wasm.coverEverywhere(true);
    if (text.allIndices === "star-name") evaluator.wasm.coverName(evaluator.write("*"));
    return coverPermits(evaluator, question, layout.GRANT_ACTIONS);
  });
}

/** Whether some index grant has the action, whatever its names. */
export function permitsSomewhere(sides: readonly Holder[], action: string): boolean {
  return sides.every((side) => {
    cover(side, []);
    side.evaluator.wasm.coverEverywhere(false);
    const fields = [layout.GRANT_PLAIN_ACTIONS, layout.GRANT_FAILURE_ACTIONS];
    return fields.some((field) => coverPermits(side.evaluator, { action }, field));
  });
}

function changesProtected(holder: Holder, action: string, targets: readonly Target[]): boolean {
  const isProtected = ({ names }: Target): boolean =>
    poolsOn(holder, names, layout.KIND_INDEX_EXCLUSION).includes(layout.PROTECTED_EXCLUSION);
  return isIn(holder.evaluator, action, layout.PROTECTED_ACTIONS) && targets.some(isProtected);
}

function permitsOnCluster(sides: readonly Holder[], { action, applications = [] }: ActionQuestion): boolean {
  const { evaluator } = sides[0];
  const isGranted = sides.every((side) => {
    side.use();
    const handle = evaluator.action(action);
    if (applications.length > 0 && evaluator.writeEach(applications, 0) < applications.length) {
      throw new RolecastError("limit", `\`applications\` is over the limit of ${layout.MAX_LENGTHS} names or 48 KB`);
    }
    return evaluator.wasm.permitsOnCluster(handle, applications.length);
  });
  const impliedBy = ([implied, by]: readonly string[]): boolean => implied === action && permitsSomewhere(sides, by);
  return isGranted || evaluator.text.impliedByIndexAction.some(impliedBy);
}

/** Where one role must grant the whole request, asks again of each role alone. */
function allAgree(sides: readonly Holder[], isPermitted: (roles: Holder) => boolean): boolean {
  return sides.every((side) => {
    const { ids } = side.roles;
    if (!isPermitted(side)) return false;
    return !side.evaluator.text.oneRoleForAll || ids.length < 2 || ids.some((id) => isPermitted(side.withOnly(id)));
  });
}

function coverPermits(evaluator: Evaluator, { action, types }: ActionQuestion, actionsField: number): boolean {
  const needed = evaluator.text.checkedAs.find(([asked]) => asked === action)?.slice(1) ?? [action];
  return needed.every((each) =>
    (types?.length ? types : ANY_TYPE).every((type) =>
      evaluator.wasm.permits(evaluator.action(each), actionsField, evaluator.write(type)),
    ),
  );
}

// Puts an action to the evaluator, step by step: on the cluster, on named indices, or on all of them.

import * as layout from "../../assembly/layout.js";
import { badRequest, RolecastError } from "../error.js";
import type { Evaluator } from "../evaluator/evaluator.js";
import type { RoleSet } from "../users/role-set.js";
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

/** Makes the evaluator find the grants that match the targets. */
export function matchTargets(roleSet: RoleSet, targets: readonly Pick<Target, "names">[]): void {
  const { evaluator } = roleSet;
  roleSet.use();
  evaluator.wasm.clearMatches();
  for (const { names } of targets) for (const name of names) evaluator.wasm.matchName(evaluator.write(name));
}

/** The merge groups of the grants on these names that have this kind of restriction. With no names, all that are held. */
export function mergeGroupsOn(roleSet: RoleSet, names: readonly string[] | undefined, kind: number): number[] {
  const { wasm, transfer } = roleSet.evaluator;
  matchTargets(roleSet, [{ names: names ?? [] }]);
  if (!names) wasm.matchEveryGrant(false);
  return [...transfer.subarray(0, wasm.listMergeGroups(kind))];
}

/** The user's roles and those of `limited_by` must both allow it. */
export function permitsOn(roleSets: readonly RoleSet[], question: ActionQuestion, targets: readonly Target[]): boolean {
  const { evaluator } = roleSets[0];
  if (isIn(evaluator, question.action, layout.CLUSTER_ACTIONS)) {
    return !changesProtected(roleSets[0], question.action, targets) && permitsOnCluster(roleSets, question);
  }
  if (targets.some(({ filters }) => filters > 1) && isIn(evaluator, question.action, layout.SINGLE_FILTER_ACTIONS)) {
    return false;
  }
  return allAgree(roleSets, (roles) =>
    targets.every((target) => {
      matchTargets(roles, [target]);
      return matchesPermit(evaluator, question, target.actionsField);
    }),
  );
}

export function permitsWithoutIndices(roleSets: readonly RoleSet[], question: ActionQuestion): boolean {
  const { action } = question;
  const { evaluator } = roleSets[0];
  const { text, catalog } = evaluator;
  if (isIn(evaluator, action, layout.CLUSTER_ACTIONS)) return permitsOnCluster(roleSets, question);
  if (isIn(evaluator, action, layout.OPEN_ACTIONS)) return true;
  if (isIn(evaluator, action, layout.COMPOSITE_ACTIONS)) return permitsSomewhere(roleSets, action);

  if (text.allIndices === "error") {
    const isIndexAction = text.vocabulary?.index.prefixes.some((prefix) => action.startsWith(prefix));
    return isIndexAction ? badRequest(`\`${action}\` needs \`indices\``) : false;
  }
  if (isIn(evaluator, action, layout.PROTECTED_ACTIONS)) return false;
  const listed = text.allIndices === "each-index" && catalog ? [...catalog.entries.values()] : [];
  const open = listed.filter(({ kind, attributes }) => kind === "index" && !attributes.includes("closed"));
  const targets = open.flatMap(({ name }) => targetsOf(evaluator, name));
  if (targets.length > 0) return permitsOn(roleSets, question, targets);

  return allAgree(roleSets, (roles) => {
    matchTargets(roles, []);
    evaluator.wasm.matchEveryGrant(true);
    if (text.allIndices === "star-name") evaluator.wasm.matchName(evaluator.write("*"));
    return matchesPermit(evaluator, question, layout.GRANT_ACTIONS);
  });
}

/** Whether some index grant has the action, whatever its names. */
export function permitsSomewhere(roleSets: readonly RoleSet[], action: string): boolean {
  return roleSets.every((roleSet) => {
    matchTargets(roleSet, []);
    roleSet.evaluator.wasm.matchEveryGrant(false);
    const fields = [layout.GRANT_PLAIN_ACTIONS, layout.GRANT_FAILURE_ACTIONS];
    return fields.some((field) => matchesPermit(roleSet.evaluator, { action }, field));
  });
}

function changesProtected(roleSet: RoleSet, action: string, targets: readonly Target[]): boolean {
  const isChange = isIn(roleSet.evaluator, action, layout.PROTECTED_ACTIONS);
  return isChange && targets.some(({ names }) => isProtected(roleSet, names));
}

/** Whether the server protects one of these names from every role. */
export function isProtected(roleSet: RoleSet, names: readonly string[]): boolean {
  return mergeGroupsOn(roleSet, names, layout.KIND_INDEX_EXCLUSION).includes(layout.PROTECTED_EXCLUSION);
}

function permitsOnCluster(roleSets: readonly RoleSet[], { action, applications = [] }: ActionQuestion): boolean {
  const { evaluator } = roleSets[0];
  const isGranted = roleSets.every((roleSet) => {
    roleSet.use();
    const handle = evaluator.action(action);
    if (applications.length > 0 && evaluator.writeEach(applications, 0) < applications.length) {
      throw new RolecastError("limit", `\`applications\` is over the limit of ${layout.MAX_LENGTHS} names or 48 KB`);
    }
    return evaluator.wasm.permitsOnCluster(handle, applications.length);
  });
  const impliedBy = ([implied, by]: readonly string[]): boolean => implied === action && permitsSomewhere(roleSets, by);
  return isGranted || evaluator.text.impliedByIndexAction.some(impliedBy);
}

/** Where one role must grant the whole request, asks again of each role alone. */
function allAgree(roleSets: readonly RoleSet[], isPermitted: (roles: RoleSet) => boolean): boolean {
  return roleSets.every((roleSet) => {
    const { ids } = roleSet.roles;
    if (!isPermitted(roleSet)) return false;
    return (
      !roleSet.evaluator.text.oneRoleForAll || ids.length < 2 || ids.some((id) => isPermitted(roleSet.withOnly(id)))
    );
  });
}

function matchesPermit(evaluator: Evaluator, { action, types }: ActionQuestion, actionsField: number): boolean {
  const needed = evaluator.text.checkedAs.find(([asked]) => asked === action)?.slice(1) ?? [action];
  return needed.every((each) =>
    (types?.length ? types : ANY_TYPE).every((type) =>
      evaluator.wasm.permits(evaluator.action(each), actionsField, evaluator.write(type)),
    ),
  );
}

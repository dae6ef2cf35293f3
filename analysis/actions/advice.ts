// Recommends what to add to a role so that some actions are allowed.

import { own } from "../../bindings/internal.js";
import { isSubset, type Model, matches } from "../../compiler/internal.js";
import { everydayPrivileges, failureStorePrivileges, type Level, type NamedPrivilege } from "./everyday-privileges.js";
import { accompaniesWrites, conditionalActionsOf, followUpsOf } from "./follow-ups.js";
import { knownActionsIn } from "./known.js";

export interface Advice {
  /** What to list among the role's cluster privileges: privileges, action groups or actions. */
  readonly cluster: string[];
  /** What to list among the privileges of an index entry. */
  readonly index: string[];
  /** The actions that the server will ask for next. `cluster` and `index` cover them. */
  readonly followUps: string[];
  /** Index actions that are needed only for a new index or a new field, and that `index` does not cover. */
  readonly conditional: string[];
}

export interface AdviceOptions {
  /** The index that the actions are for. It matters only if it is a failure store, such as `logs::failures`. */
  readonly index?: string;
  /** Returns true for an action that the user has already, which then needs no advice. */
  readonly isGranted?: (action: string) => boolean;
  /** Returns false for a privilege that must not be recommended. The next best, or the action, takes its place. */
  readonly accepts?: (privilege: NamedPrivilege) => boolean;
}

export interface Choice {
  readonly privileges: NamedPrivilege[];
  /** The actions that none of the privileges covers, to be listed as they are. */
  readonly actions: string[];
}

/** Gives the narrowest everyday privileges for the actions and their follow-ups, or the actions themselves.
 * @example adviceFor(model, ["indices:data/write/index"]) // { cluster: ["cluster_composite_ops"], index: ["index"], ... } */
export function adviceFor(model: Model, actions: readonly string[], options: AdviceOptions = {}): Advice {
  const { isGranted = () => false } = options;
  const { checkedAs, clusterActions } = model.switches;
  const checked = actions.flatMap((action) => (own(checkedAs, action) ? checkedAs[action] : [action]));
  const following = followUpsOf(checked, model.dialect);
  const needed = [...new Set([...checked, ...following])].filter((action) => !isGranted(action));

  const isForCluster = (action: string): boolean => matches(clusterActions, action);
  const cluster = choosePrivileges(model, "cluster", needed.filter(isForCluster), options);
  const indexActions = needed.filter((action) => !isForCluster(action));
  const index = choosePrivileges(model, "index", indexActions, options);
  return {
    cluster: namesOf(cluster),
    index: namesOf(index),
    followUps: following.filter((action) => needed.includes(action)),
    conditional: conditionalActionsOf([...checked, ...following], model.dialect).filter(
      (action) => !needed.includes(action) && !includes(index.privileges, action) && !isGranted(action),
    ),
  };
}

/** Covers exactly these actions, which must all be of the given level, and adds no follow-ups. */
export function choosePrivileges(
  model: Model,
  level: Level,
  actions: readonly string[],
  { index, accepts = () => true }: Pick<AdviceOptions, "index" | "accepts"> = {},
): Choice {
  const isFailureStore = level === "index" && model.switches.selectors && index?.endsWith("::failures");
  const deciding = actions.filter((action) => level === "cluster" || !accompaniesWrites(action));
  const chosen = new Set<NamedPrivilege>();
  for (const action of deciding) {
    const candidates = isFailureStore
      ? failureStorePrivileges(model, action)
      : everydayPrivileges(model, action, level);
    const best = narrowest(candidates.filter(accepts));
    if (best && ![...chosen].some(({ name }) => name === best.name)) chosen.add(best);
  }

  // A wider privilege that one action needs can make a narrower one unnecessary.
  for (const privilege of chosen) {
    const others = [...chosen].filter((other) => other !== privilege);
    const itsActions = actions.filter((action) => matches(privilege.actions, action));
    if (itsActions.every((action) => includes(others, action))) chosen.delete(privilege);
  }

  const privileges = [...chosen];
  const uncovered = actions.filter((action) => !includes(privileges, action));
  return { privileges, actions: asWritten(uncovered, model) };
}

function namesOf({ privileges, actions }: Choice): string[] {
  return [...privileges.map(({ name }) => name), ...actions];
}

function includes(privileges: readonly NamedPrivilege[], action: string): boolean {
  return privileges.some(({ actions }) => matches(actions, action));
}

/** Two privileges seldom lie one inside the other, so real actions are counted first. */
function narrowest(privileges: readonly NamedPrivilege[]): NamedPrivilege | undefined {
  const compare = ({ actions: a }: NamedPrivilege, { actions: b }: NamedPrivilege): number =>
    knownActionsIn(a).length - knownActionsIn(b).length || Number(isSubset(b, a)) - Number(isSubset(a, b));
  return privileges.toSorted(compare)[0];
}

/** Elasticsearch reads an action in a role as a prefix, so an action covers its shard-level parts there. */
function asWritten(actions: readonly string[], { vocabulary }: Model): string[] {
  if (!vocabulary) return [...actions];
  return actions.filter((action) => !actions.some((other) => other !== action && action.startsWith(other)));
}

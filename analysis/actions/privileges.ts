// Looks up Elasticsearch privileges and action groups by name.

import { RolecastError } from "../../bindings/index.js";
import { didYouMean, listOf, type Model, matches } from "../../compiler/internal.js";
import { type Level, type NamedPrivilege, stockName } from "./everyday-privileges.js";
import { existsIn, knownActionsIn } from "./known.js";

/** What the dialect calls a named set of actions. */
export function privilegeNoun({ vocabulary }: Model): string {
  return vocabulary ? "privilege" : "action group";
}

/** All that can be granted at this level. An action group has no level of its own, so its actions decide. */
export function privilegesAt(model: Model, level: Level): readonly NamedPrivilege[] {
  const { vocabulary, actionGroups = [] } = model;
  if (vocabulary) return level === "cluster" ? vocabulary.clusterPrivileges : vocabulary.indexPrivileges;
  return actionGroups.filter((group) => suitsLevel(model, group, level));
}

export function levelOf({ switches }: Model, action: string): Level {
  return matches(switches.clusterActions, action) ? "cluster" : "index";
}

/** Undefined if there is none at this level. Elasticsearch ignores case. */
export function findPrivilege(model: Model, name: string, level: Level): NamedPrivilege | undefined {
  const wanted = model.vocabulary ? name.toLowerCase() : name;
  return privilegesAt(model, level).find((privilege) => privilege.name === wanted);
}

export function unknownPrivilege(model: Model, name: string, level: Level): RolecastError {
  const atLevel = privilegesAt(model, level).map((privilege) => privilege.name);
  const all = [...atLevel, ...privilegesAt(model, level === "index" ? "cluster" : "index").map((each) => each.name)];
  // People carry names from one product to another: `read` for `SGS_READ`, or `monitor` for `cluster_monitor`.
  const bare = (text: string): string => stockName(text).replace(/^(?:cluster|indices)_/, "");
  const twin = all.find((each) => bare(each) === bare(name));
  const suggestion = didYouMean(twin ?? name, all) ?? `the names include ${listOf(commonNames(atLevel), "and")}`;
  return new RolecastError("unknown-privilege", `there is no ${privilegeNoun(model)} \`${name}\`; ${suggestion}`);
}

function commonNames(names: readonly string[]): string[] {
  const common = names.filter((name) => /^(?:cluster_)?(?:read|write|manage|monitor|all)$/.test(stockName(name)));
  return common.length > 0 ? common : names.slice(0, 4);
}

/** `read` includes a few cluster-level actions, such as multi-get, but nobody means it as a cluster privilege. */
function suitsLevel(model: Model, { actions }: NamedPrivilege, level: Level): boolean {
  const known = knownActionsIn(actions).filter((action) => existsIn(model.dialect, action));
  const onCluster = known.filter((action) => levelOf(model, action) === "cluster");
  // The group may hold only a plugin's actions.
  if (known.length === 0) return true;
  if (level === "index") return onCluster.length < known.length;
  return onCluster.some((action) => action.startsWith("cluster:")) || onCluster.length * 2 >= known.length;
}

// The privileges and action groups that are worth recommending. The narrowest one that happens to include an action is
// often meant for something else: `manage_point_in_time` includes searching, and `read_ccr` reading the cluster state.

import { type Model, matches, type Privilege } from "../../compiler/internal.js";
import { knownActionsIn } from "./known.js";

export type Level = "cluster" | "index";

export type NamedPrivilege = Omit<Privilege, "place">;

/** The stock action groups, in lower case and without Search Guard 7's prefix. */
const STOCK_GROUPS: Readonly<Record<Level, readonly string[]>> = {
  cluster: [
    "cluster_composite_ops",
    "cluster_composite_ops_ro",
    "cluster_manage_ilm",
    "cluster_manage_index_templates",
    "cluster_manage_pipelines",
    "cluster_monitor",
    "cluster_read_ilm",
    "manage_snapshots",
  ],
  index: [
    "create_index",
    "delete",
    "get",
    "index",
    "indices_manage_ilm",
    "indices_monitor",
    "manage_aliases",
    "manage_data_streams",
    "read",
    "search",
    "write",
  ],
};

/** Elasticsearch privileges for traffic between servers, old names, and one that holds only for a user's own keys. */
const NOT_FOR_PEOPLE = /cross_cluster|transport_client|data_frame|^manage_pipeline$|^manage_own_api_key$/;

/** Privileges for one feature that also include general actions, each with a word that marks the feature's own. */
const FEATURE_WORDS: Readonly<Record<string, string>> = {
  delegate_pki: "pki",
  manage_ccr: "ccr",
  manage_follow_index: "ccr",
  manage_inference: "inference",
  manage_saml: "saml",
  manage_slm: "slm",
  monitor_inference: "inference",
  read_ccr: "ccr",
  read_slm: "slm",
};

/** Only catch-all privileges, such as `all` and `manage`, include one of these. */
const SIGNS_OF_A_CATCH_ALL = ["cluster:admin/settings/update", "indices:admin/settings/update"];

const READS = /:(?:data\/read|monitor)\/|\/(?:get|exists|status|query|list|explain|resolve|search_shards)\b/;
const CHANGES =
  /:data\/write\/|\/(?:put|post|create|update|delete|aliases|start|stop|cancel|invalidate|retry|activate)$/;

/** Those that an admin would consider for the action. None lets a user who needs only to read change anything. */
export function everydayPrivileges(model: Model, action: string, level: Level): NamedPrivilege[] {
  return candidatesOf(model, level).filter(({ name, actions }) => {
    if (!matches(actions, action) || !action.includes(FEATURE_WORDS[name] ?? "")) return false;
    const included = knownActionsIn(actions);
    if (SIGNS_OF_A_CATCH_ALL.some((sign) => included.includes(sign))) return false;
    return !READS.test(action) || !included.some((each) => CHANGES.test(each) && !READS.test(each));
  });
}

/** An action by itself grants nothing on a failure store, so only these can. */
export function failureStorePrivileges({ vocabulary }: Model, action: string): NamedPrivilege[] {
  return (vocabulary?.indexPrivileges ?? []).flatMap(({ name, failureActions }) => {
    const fits = failureActions && name !== "all" && name !== "manage" && matches(failureActions, action);
    return fits ? [{ name, actions: failureActions }] : [];
  });
}

function candidatesOf({ vocabulary, actionGroups = [] }: Model, level: Level): readonly NamedPrivilege[] {
  if (!vocabulary) {
    // A Search Guard 7 cluster is only sure to have the groups with the prefix.
    const hasPrefixed = actionGroups.some(({ name, builtIn }) => builtIn && name.startsWith("SGS_"));
    const current = actionGroups.filter(({ name, builtIn }) => !(hasPrefixed && builtIn) || name.startsWith("SGS_"));
    return current.filter(({ name }) => STOCK_GROUPS[level].includes(stockName(name)));
  }
  const privileges = level === "cluster" ? vocabulary.clusterPrivileges : vocabulary.indexPrivileges;
  return privileges.filter(({ name }) => !NOT_FOR_PEOPLE.test(name));
}

/** `SGS_READ`, `READ` and `read` are the same stock group in three products. */
export function stockName(group: string): string {
  return group.replace(/^sgs_/i, "").toLowerCase();
}

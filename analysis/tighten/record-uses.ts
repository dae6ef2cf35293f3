// Turns the granted checks of a log into uses, and adds those that the log cannot show but the traffic depends on.

import { RolecastError } from "../../bindings/index.js";
import type { Model, Role } from "../../compiler/internal.js";
import { conditionalActionsOf } from "../actions/follow-ups.js";
import { hasUnloggedItems, ITEM_ACTIONS, shownIndices } from "../audit-log/events.js";
import type { LoggedCheck } from "../audit-log/types.js";
import { CHANGE_ALIASES } from "../replay/judge.js";
import { isRemoteName } from "../replay/known-indices.js";
import type { Requirement } from "../replay/requirements.js";
import type { Traffic } from "../replay/traffic.js";
import { wildcardSyntax } from "../replay/wildcards.js";
import type { Job } from "./job.js";
import type { Uses } from "./uses.js";

/** An action that a user needs on any one index. */
export interface LooseUse {
  readonly roles: readonly Role[];
  readonly action: string;
}

const CREATE_API_KEY = "cluster:admin/xpack/security/api_key/create";
const CREATE_INDEX = "indices:admin/create";
const INDEX = "indices:data/write/index";
const UPDATE = "indices:data/write/update";

/** OpenSearch also checks these index actions when it checks the first, but logs neither them nor their indices. */
const UNLOGGED_CHECKS = new Map([
  [CREATE_INDEX, [CHANGE_ALIASES]],
  ["cluster:admin/snapshot/restore", [CREATE_INDEX, INDEX]],
  ["indices:admin/shards/search_shards", ["indices:data/read/search"]],
]);
/** A client only sends the second when it stops early. */
const OCCASIONAL_ACTIONS = new Map([["indices:data/read/scroll", ["indices:data/read/scroll/clear"]]]);

/** Returns the uses that only count if nothing else that is kept has their action. */
export function recordUses(job: Job, uses: Uses): LooseUse[] {
  const loose: LooseUse[] = [];
  for (const check of job.checks) {
    const roles = job.rolesOf(check);
    // The key may be older than the log, and its owner will have to replace it some day.
    if (check.usesApiKey) uses.addCluster(roles, CREATE_API_KEY);
    const requirement = requirementOf(job.traffic, check);
    switch (requirement.kind) {
      case "run-as":
        uses.addRunAs(roles, requirement.names[0]);
        continue;
      case "cluster":
        for (const action of [check.action, ...(OCCASIONAL_ACTIONS.get(check.action) ?? [])]) {
          uses.addCluster(roles, action);
        }
        break;
      case "named":
      case "one-of":
        recordNames(job.traffic, check, requirement, roles, uses);
        break;
    }
    for (const action of actionsOnUnknownIndices(job, check, requirement)) uses.addWholePatterns(roles, action);
    if (requirement.kind === "any-index" || check.indices.some(isRemoteName)) {
      loose.push({ roles, action: check.action });
    }
  }
  return loose;
}

/** The actions that the check may have needed on any of the user's patterns. */
function actionsOnUnknownIndices(job: Job, check: LoggedCheck, { kind, actions, names }: Requirement): string[] {
  const { model } = job.traffic.policy;
  // An alias is not logged, and a failure store is not matched by the name that is.
  const hasOtherNames = check.action === CHANGE_ALIASES || names.some((name) => name.includes("::"));
  // The server granted it, so any of the patterns may match an alias of its indices.
  const mayUseUnknownAlias =
    !job.hasCatalog && model.switches.aliases !== "by-name" && job.verifier.notGranted.has(check);
  const isUnknown = kind === "all-indices" || kind === "not-logged" || hasOtherNames || mayUseUnknownAlias;
  const own = [...(isUnknown ? actions : []), ...(hasUnloggedItems(check) ? ITEM_ACTIONS.values() : [])];
  const unlogged = check.format === "opensearch" ? (UNLOGGED_CHECKS.get(check.action) ?? []) : [];
  return [...own, ...sideEffectsOf(own, model), ...unlogged];
}

/** The log only shows these when a document is the first in its index, or has a new field. */
function sideEffectsOf(actions: readonly string[], { dialect }: Model): readonly string[] {
  const writesDocument = actions.some((action) => action.startsWith(INDEX) || action === UPDATE);
  return writesDocument ? conditionalActionsOf([INDEX], dialect) : [];
}

/** If a name cannot be resolved, the check counts as one whose indices are not logged. */
function requirementOf({ requirements }: Traffic, check: LoggedCheck): Requirement {
  try {
    return requirements.of(check);
  } catch (error) {
    if (!(error instanceof RolecastError)) throw error;
    return { kind: "not-logged", actions: [check.action, check.itemAction ?? check.action], names: [] };
  }
}

function recordNames(
  { policy }: Traffic,
  check: LoggedCheck,
  { actions, names }: Requirement,
  roles: readonly Role[],
  uses: Uses,
): void {
  const written = shownIndices(check);
  const terms = check.format === "opensearch" ? written.map((term) => (term === "_all" ? "*" : term)) : [];
  const wildcards = terms.filter((term) => term.includes("*") && !/^[-<]/.test(term)).map(wildcardSyntax);
  const sideEffects = sideEffectsOf(actions, policy.model);

  for (const name of names) {
    for (const action of actions) uses.addIndex(roles, { action, name, written, wildcards });
    for (const action of sideEffects) {
      const isForSeries = action.endsWith("create");
      uses.addIndex(roles, { action, name, written, wildcards, isForSeries });
    }
  }
  // Indices that such a pattern is for may not exist yet, but the client already asks for them.
  for (const wildcard of wildcards) for (const action of actions) uses.addWholePatterns(roles, action, wildcard);
}

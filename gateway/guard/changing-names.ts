// The catalog is older than the request, so a name may stand for other indices by the time the cluster reads it: an
// alias moves, a data stream rolls over, an index is created under a wildcard. Usually that is harmless, because the
// user's access goes with the name. Where it does not, a search is limited to the indices that were checked, and for
// any other request the guard first asks the cluster what the name holds now.

import type { Access } from "../../bindings/index.js";
import { grantsOwnName, hasRestrictions } from "../../bindings/internal.js";
import type { Context } from "../context.js";
import type { Target } from "../operations/operation.js";

/** A target's aliases and data streams. */
export interface Parents {
  /** Whatever these come to hold, the user has the same access to it. */
  readonly stable: readonly string[];
  readonly unstable: readonly string[];
}

export function isRestrictedAccess(access: Access): boolean {
  return access.queries !== undefined || access.restricts_fields === true;
}

export function parentsOf(target: Target, context: Context): Parents {
  const stable: string[] = [];
  const unstable: string[] = [];
  for (const name of target.names) {
    const kind = context.catalog?.related.get(name)?.kind ?? "index";
    if (kind !== "index") (isStable(name, kind === "alias", target, context) ? stable : unstable).push(name);
  }
  return { stable, unstable };
}

/** Whether the target has wildcards that could match a new index on which the user has less access. */
export function hasUnstableWildcards({ action, wildcards, isMetadataOnly }: Target, context: Context): boolean {
  if (!wildcards) return false;
  const { subject } = context;
  if (context.isByMembers || (!isMetadataOnly && hasRestrictions(subject))) return true;
  const index = [{ names: wildcards, privileges: [action], allow_restricted_indices: true }];
  return subject.decide({ has_privileges: { index } }).has_privileges?.has_all_requested !== true;
}

/** Notes the names that `confirmNames` must look up in the cluster, because no filter can limit the request. */
export function confirmLater(target: Target, context: Context): void {
  const { unstable } = parentsOf(target, context);
  if (unstable.length > 0) context.unconfirmed.push({ ...target, names: unstable, wildcards: undefined });
  if (hasUnstableWildcards(target, context)) context.unconfirmed.push(target);
  confirmUnlistedLater(target, context);
}

/** A name that the catalog lacks may be a new alias, and then the restrictions of its indices apply. */
export function confirmUnlistedLater(target: Target, context: Context): void {
  if (!context.isByMembers || target.isMetadataOnly) return;
  const names = target.names.filter((name) => !context.catalog?.entries.has(name));
  if (names.length > 0 && hasRestrictions(context.subject)) {
    context.unconfirmed.push({ ...target, names, wildcards: undefined });
  }
}

function isStable(name: string, isAlias: boolean, target: Target, { subject, isByMembers }: Context): boolean {
  const { action, names, access } = target;
  const restrictionsMatter = !target.isMetadataOnly && hasRestrictions(subject);
  if (isAlias && isByMembers) return !restrictionsMatter && grantsOwnName(subject, action, name);
  if (!restrictionsMatter) return true;

  // Another name in the request may give more access to the same index, which a new index would not get.
  const own = names.length === 1 ? access : (subject.decide({ action, indices: [name] }).access ?? {});
  const all = Object.keys(own).flatMap((index) => [own[index], access[index]]);
  if (new Set(all.map((each) => JSON.stringify(each))).size !== 1) return false;

  // A new backing index gets its mapping from the same template, but an alias can move to an index with any mapping.
  const needsMappings = Object.values(access).some((each) => each.restricts_fields);
  return !needsMappings || (!isAlias && !names.some((other) => Object.hasOwn(own, other)));
}

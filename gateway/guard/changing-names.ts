// The catalog is older than the request, so a name may stand for other indices by the time the cluster reads it: an
// alias moves, a data stream rolls over, an index is created under a wildcard. Usually that is harmless, because the
// user's access goes with the name. Where it does not, a search is limited to the indices that were checked, and for
// any other request the guard first asks the cluster what the name holds now.

import type { Access } from "../../bindings/index.js";
import { grantsOwnName, hasRestrictions, isObject } from "../../bindings/internal.js";
import type { Context } from "../context.js";
import type { Target } from "../operations/operation.js";
import { failure } from "../refusals/refusal.js";
import { staleCatalog } from "../refusals/stale.js";
import type { AskCluster } from "../upstream.js";
import { encodedNames, MAX_NAMES_LENGTH } from "./wildcards.js";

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

/** Notes the names that `confirmNames` must ask the cluster about, because the request cannot be limited. */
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

/** Throws a refusal unless each index that the noted names have gained could be used without restrictions. */
export async function confirmNames(context: Context, ask: AskCluster): Promise<void> {
  const answers = new Map<string, string[]>();
  for (const target of context.unconfirmed) {
    for (const path of lookupsFor(target, context)) {
      const current = answers.get(path) ?? (await indicesAt(path, ask));
      answers.set(path, current);
      const added = current.filter((index) => !Object.hasOwn(target.access, index));
      if (added.length > 0 && !allowsUnchanged(target, added, context)) staleCatalog();
    }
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

function lookupsFor({ names, wildcards, reach = ["open"] }: Target, { catalog }: Context): string[] {
  if (wildcards) return [`/${encodedNames(wildcards)}/_alias?expand_wildcards=${reach.join()}&ignore_unavailable=true`];
  const paths: string[] = [];
  for (const name of names) {
    const encoded = encodedNames([name]);
    const last = paths.at(-1);
    if (catalog?.entries.get(name)?.kind === "data_stream") paths.unshift(`/${encoded}/_settings/index.uuid`);
    else if (last?.startsWith("/_alias/") && last.length < MAX_NAMES_LENGTH) paths[paths.length - 1] += `,${encoded}`;
    else paths.push(`/_alias/${encoded}`);
  }
  return paths;
}

/** Both kinds of lookup answer with an object for each index. With 404, some of the names do not exist. */
async function indicesAt(target: string, ask: AskCluster): Promise<string[]> {
  const { status, text } = await ask({ method: "GET", target, headers: { accept: "application/json" } });
  const answer: unknown = status === 200 || status === 404 ? JSON.parse(text) : undefined;
  if (!isObject(answer)) throw failure(502, `the cluster answered a lookup of aliases with the status ${status}`);
  const isIndex = (entry: unknown): boolean => isObject(entry) && ("aliases" in entry || "settings" in entry);
  return Object.keys(answer).filter((index) => isIndex(answer[index]));
}

function allowsUnchanged({ action, access, isMetadataOnly }: Target, added: string[], { subject }: Context): boolean {
  const decision = subject.decide({ action, indices: added });
  if (decision.allowed !== true) return false;
  return isMetadataOnly === true || !Object.values({ ...access, ...decision.access }).some(isRestrictedAccess);
}

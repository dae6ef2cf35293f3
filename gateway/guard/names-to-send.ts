// The names that replace an expression. A wildcard is never forwarded: the cluster would expand it with the gateway's
// rights, and over indices that the catalog may not have yet.

import { type Catalog, concreteIndices, expand } from "../../bindings/internal.js";
import type { Context } from "../context.js";
import type { Scope } from "../operations/operation.js";
import { unsupported } from "../refusals/refusal.js";
import { hasWildcard } from "../request/names.js";

/** `granted` are the `indices` of the scope's decision. */
export function namesToSend(scope: Scope, granted: readonly string[], context: Context): readonly string[] {
  const { question, kinds, isWhole } = scope;
  const { action, expression, expand_wildcards: reach = ["open"] } = question;
  const { catalog, subject } = context;
  if (!hasWildcard(expression)) return granted;
  const isOfKind = (name: string): boolean => kinds?.includes(catalog?.entries.get(name)?.kind ?? "index") ?? true;
  if (!context.isByMembers) return granted.filter(isOfKind);

  // Judged by members, a wildcard gives concrete indices. That is what the cluster runs on once it narrows a request.
  const isNarrowed = expand(expression, catalog, true, reach).names.join() !== granted.join();
  if (isNarrowed)
    return isWhole ? unsupported("this request unless all indices are granted") : granted.filter(isOfKind);

  const matched = expand(expression, catalog, false, reach).names;
  if (kinds) return matched.filter((name) => isOfKind(name) && subject.can(action, name));
  return withParents(granted, matched, catalog);
}

/** The same indices, but through the aliases and data streams that were matched, whose filters and routing apply. */
function withParents(granted: readonly string[], matched: readonly string[], catalog: Catalog | undefined): string[] {
  const indicesOf = (name: string): string[] => {
    const entry = catalog?.entries.get(name);
    return entry ? concreteIndices(entry).map((index) => index.name) : [name];
  };
  const reachable = new Set(granted.flatMap(indicesOf));
  const kept = matched.filter((name) => indicesOf(name).every((index) => reachable.has(index)));
  const covered = new Set(kept.flatMap(indicesOf));
  return [...kept, ...granted.filter((name) => !indicesOf(name).every((index) => covered.has(index)))];
}

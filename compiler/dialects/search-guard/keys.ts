// The keys that an entry may have, in each version of the configuration.

import type { MapNode, Node } from "../../sources/document.js";
import { expectKeys, expectMap, isAbsent } from "../../sources/read.js";
import { didYouMean, listOf } from "../../sources/suggest.js";
import type { Context } from "./context.js";

export type Version = 1 | 2;

/** They govern the REST API, not decisions. */
export const FLAGS = ["reserved", "hidden", "static", "description", "readonly"];

export const ROLE_KEYS = {
  1: ["cluster", "indices", "tenants"],
  2: ["cluster_permissions", "index_permissions", "tenant_permissions"],
};
export const EXCLUSION_KEYS = ["exclude_cluster_permissions", "exclude_index_permissions"];

export const MAPPING_KEYS = {
  1: ["users", "backendroles", "and_backendroles", "hosts"],
  2: ["users", "backend_roles", "and_backend_roles", "hosts"],
};

/** An empty entry has no keys. Servers refuse an unknown key in version 2, and pass over it in version 1. */
export function readKeys(
  node: Node,
  known: readonly string[],
  what: string,
  version: Version,
  { report }: Context,
): MapNode | undefined {
  const map = isAbsent(node) ? undefined : expectMap(node, what, report);
  if (map === undefined) return undefined;
  if (version === 2) expectKeys(map, known, what, report);
  for (const { key, place } of version === 1 ? map.entries : []) {
    if (known.includes(key)) continue;
    const help = didYouMean(key, known) ?? `expected ${listOf(known)}`;
    report.warn(place, "ignored-key", `the server passes over \`${key}\` in ${what}`, help);
  }
  return map;
}

// The keys that an entry may have, in each version of the configuration.

import type { MapNode, Node } from "../../sources/document.js";
import { expectKeys, expectMap, isAbsent, wrongType } from "../../sources/read.js";
import { didYouMean, listOf } from "../../sources/suggest.js";
import type { Context } from "./context.js";

export type Version = 1 | 2;

/** These affect only the REST API, and not decisions. */
export const FLAGS = {
  1: ["readonly", "hidden"],
  2: ["reserved", "hidden", "description", "static"],
};

export const ROLE_KEYS = {
  1: ["cluster", "indices", "tenants"],
  2: ["cluster_permissions", "index_permissions", "tenant_permissions"],
};
export const EXCLUSION_KEYS = ["exclude_cluster_permissions", "exclude_index_permissions"];

export const MAPPING_KEYS = {
  1: ["users", "backendroles", "and_backendroles", "hosts"],
  2: ["users", "backend_roles", "and_backend_roles", "hosts"],
};

/** Without the key of direct roles, which each vendor names after itself. */
export const USER_KEYS = {
  1: ["hash", "password", "roles", "attributes", "username"],
  2: ["hash", "password", "backend_roles", "attributes", "enabled", "service"],
};

/** An empty entry has no keys. Servers refuse an unknown key in version 2, and ignore it in version 1. */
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
  for (const { key, place, value } of map.entries) {
    if (version === 2 && FLAGS[2].includes(key) && value.kind !== "scalar") {
      wrongType(value, `\`${key}\``, "a single value", report);
    } else if (version === 1 && !known.includes(key)) {
      const help = didYouMean(key, known) ?? `expected ${listOf(known)}`;
      report.warn(place, "ignored-key", `the server ignores \`${key}\` in ${what}`, help);
    }
  }
  return map;
}

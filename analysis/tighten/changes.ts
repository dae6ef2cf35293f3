// Describes how a plan differs from its role.

import { clusterGrantsOf, unloggedParts } from "./entries.js";
import { type EntryPlan, namesOf, type Part, type RolePlan, textsOf } from "./plan.js";
import type { EntryChange, IndexEntry, ListChange, RoleChange } from "./types.js";

/** Undefined if the role stays as it is. */
export function changeOf(plan: RolePlan): RoleChange | undefined {
  const { role } = plan;
  const cluster = listChange(namesOf(clusterGrantsOf(role).map(({ privilege }) => privilege)), plan.cluster);
  const runAs = listChange(textsOf(role.runAs), plan.runAs);
  const indices = plan.entries.flatMap((entry) => entryChange(entry) ?? []);
  if (!cluster && !runAs && indices.length === 0) return undefined;
  return {
    role: role.name,
    status: isEmpty(plan) ? "removed" : "tightened",
    place: role.place,
    ...(cluster && { cluster }),
    ...(runAs && { run_as: runAs }),
    indices,
  };
}

export function entryChange({ entry, parts, unusedNames }: EntryPlan): EntryChange | undefined {
  const before = describe({ names: textsOf(entry.names), privileges: entry.privileges });
  const after = parts.map(describe);
  const isSame =
    after.length === 1 &&
    !listChange(before.names, after[0].names) &&
    !listChange(before.privileges, after[0].privileges);
  return isSame ? undefined : { before, after, unused_names: [...unusedNames] };
}

export function describe({ names, privileges }: Part): IndexEntry {
  return { names: [...names], privileges: namesOf(privileges) };
}

/** Order and repeats do not count. */
export function listChange(before: readonly string[], after: readonly string[]): ListChange | undefined {
  const isSame = before.every((name) => after.includes(name)) && after.every((name) => before.includes(name));
  return isSame ? undefined : { before: [...before], after: [...after] };
}

function isEmpty({ role, cluster, entries, runAs }: RolePlan): boolean {
  const parts = entries.flatMap((entry) => entry.parts);
  return cluster.length + parts.length + runAs.length + unloggedParts(role).length === 0;
}

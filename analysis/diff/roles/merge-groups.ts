// Elasticsearch merges the entries that have the same names, across all of a user's roles, so they share their actions
// and restrictions. That adds nothing among entries with the same actions, so a changed role is combined only with the
// roles that have other actions in one of its merge groups.

import { listIn } from "../../../compiler/internal.js";
import { allEntriesOf, type Comparison, type RolePair } from "../model/comparison.js";
import type { Entry } from "../model/entries.js";
import { distinctBy } from "../model/sides.js";
import type { RoleCombination } from "./combinations.js";
import type { RoleChange } from "./role-changes.js";

type RolesByActions = Map<string, RolePair[]>;

export function mergeGroupCombinations({ keys, pairs }: Comparison, changes: readonly RoleChange[]): RoleCombination[] {
  const groupOf = ({ grant }: Entry): string | undefined => grant && keys.mergeGroupOf(grant);
  const actionsOf = ({ privileges = [] }: Entry): string => keys.ofPrivileges(privileges);

  const membersByGroup = new Map<string | undefined, RolesByActions>();
  for (const pair of pairs.values()) {
    for (const entry of allEntriesOf([pair]).filter(groupOf)) {
      const members: RolesByActions = membersByGroup.get(groupOf(entry)) ?? new Map();
      membersByGroup.set(groupOf(entry), members);
      listIn(members, actionsOf(entry)).push(pair);
    }
  }

  function rolesWithOtherActions(entry: Entry): RolePair[] {
    const members = [...(membersByGroup.get(groupOf(entry)) ?? [])];
    return members.flatMap(([actions, roles]) => (actions === actionsOf(entry) ? [] : roles));
  }

  return changes.flatMap((change) => {
    // Merging only adds access, so losing a role cannot widen a merge group.
    if (change.reassignment) return [];
    const entries = [...change.changed.new, ...change.changed.old].filter(groupOf);
    const groups = new Set(entries.map(groupOf));
    const ownEntries = allEntriesOf([change.pair]).filter((entry) => groups.has(groupOf(entry)));
    const partners = new Set(distinctBy(ownEntries, ({ grant }) => grant).flatMap(rolesWithOtherActions));
    partners.delete(change.pair);
    return partners.size === 0 ? [] : [{ change, entries, partners: [...partners] }];
  });
}

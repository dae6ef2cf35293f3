// Entries of one pool share their actions and restrictions across roles. That adds nothing among entries with the same
// actions, so a changed role has to be tried only beside those that have others.

import { listIn } from "../../../compiler/internal.js";
import { allEntriesOf, type Comparison, type RolePair } from "../model/comparison.js";
import type { Entry } from "../model/entries.js";
import { distinctBy } from "../model/sides.js";
import type { RoleCombination } from "./combinations.js";
import type { RoleChange } from "./role-changes.js";

export function mergeGroupCombinations(
  { reader, pairs }: Comparison,
  changes: readonly RoleChange[],
): RoleCombination[] {
  const mergeGroupOf = ({ grant }: Entry): string | undefined => grant && reader.mergeGroupOf(grant);
  const actionsOf = ({ privileges = [] }: Entry): string => JSON.stringify(reader.actionTerms(privileges));

  /** By pool, and then by actions. */
  const members = new Map<string | undefined, Map<string, RolePair[]>>();
  for (const pair of pairs.values()) {
    for (const entry of allEntriesOf([pair]).filter(mergeGroupOf)) {
      const byActions = members.get(mergeGroupOf(entry)) ?? new Map<string, RolePair[]>();
      members.set(mergeGroupOf(entry), byActions);
      listIn(byActions, actionsOf(entry)).push(pair);
    }
  }

  return changes.flatMap((change) => {
    // Pools only add up, so a lost role narrows them.
    const entries = change.loss ? [] : [...change.changed.new, ...change.changed.old].filter(mergeGroupOf);
    const mergeGroups = new Set(entries.map(mergeGroupOf));
    const own = allEntriesOf([change.pair]).filter((entry) => mergeGroups.has(mergeGroupOf(entry)));
    const partners = new Set<RolePair>();
    for (const entry of distinctBy(own, ({ grant }) => grant)) {
      for (const [actions, holders] of members.get(mergeGroupOf(entry)) ?? []) {
        if (actions !== actionsOf(entry)) for (const holder of holders) partners.add(holder);
      }
    }
    partners.delete(change.pair);
    return partners.size === 0 ? [] : [{ change, entries, partners: [...partners] }];
  });
}

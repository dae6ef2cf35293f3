// Entries of one pool share their actions and restrictions across roles. That adds nothing among entries with the same
// actions, so a changed role has to be tried only beside those that have others.

import { listIn } from "../../../compiler/internal.js";
import { allEntriesOf, type Comparison, type RolePair } from "../model/comparison.js";
import type { Entry } from "../model/entries.js";
import { distinctBy } from "../model/sides.js";
import type { Suspicion } from "./combinations.js";
import type { Trial } from "./role-changes.js";

export function poolSuspicions({ reader, pairs }: Comparison, trials: readonly Trial[]): Suspicion[] {
  const poolOf = ({ grant }: Entry): string | undefined => grant && reader.poolOf(grant);
  const actionsOf = ({ privileges = [] }: Entry): string => JSON.stringify(reader.actionTerms(privileges));

  /** By pool, and then by actions. */
  const members = new Map<string | undefined, Map<string, RolePair[]>>();
  for (const pair of pairs.values()) {
    for (const entry of allEntriesOf([pair]).filter(poolOf)) {
      const byActions = members.get(poolOf(entry)) ?? new Map<string, RolePair[]>();
      members.set(poolOf(entry), byActions);
      listIn(byActions, actionsOf(entry)).push(pair);
    }
  }

  return trials.flatMap((trial) => {
    // Pools only add up, so a lost role narrows them.
    const entries = trial.loss ? [] : [...trial.changed.new, ...trial.changed.old].filter(poolOf);
    const pools = new Set(entries.map(poolOf));
    const own = allEntriesOf([trial.pair]).filter((entry) => pools.has(poolOf(entry)));
    const partners = new Set<RolePair>();
    for (const entry of distinctBy(own, ({ grant }) => grant)) {
      for (const [actions, holders] of members.get(poolOf(entry)) ?? []) {
        if (actions !== actionsOf(entry)) for (const holder of holders) partners.add(holder);
      }
    }
    partners.delete(trial.pair);
    return partners.size === 0 ? [] : [{ trial, entries, partners: [...partners] }];
  });
}

// Servers keep restrictions in maps, where one can displace another. Since queries and fields add up, an answer that
// kept the lost ones would show more than the server does.

import { FLAG_HIDDEN, FLAG_MASKED, FLAG_QUERY, FLAG_SHOWN } from "../../assembly/layout.js";
import { mergeGroupsOn } from "../decide/actions.js";
import type { RoleSet } from "../users/role-set.js";
import { lostToResolvedKeys } from "./resolved-keys.js";
import { lostToOtherKeys } from "./restriction-keys.js";

/** In the order of `RestrictionKey.rules`. */
const KINDS = [FLAG_QUERY, FLAG_SHOWN | FLAG_HIDDEN, FLAG_MASKED];

/**
 * The merge groups and kinds of restriction that do not count on an index. `names` are its own and then its aliases'.
 * Overwrites the matching grants.
 */
export function lostRestrictions(roleSet: RoleSet, names: readonly string[]): [group: number, kind: number][] {
  const { keys, slots, resolvedKeys } = roleSet.evaluator.text;
  if (keys.length + slots.length === 0) return [];
  if (resolvedKeys) return lostToResolvedKeys(roleSet, names, KINDS, resolvedKeys.lifts);
  const lostOfKind = keys.length > 0 ? lostToOtherKeys : lostToLaterGrants;
  return KINDS.flatMap((kind) => lostOfKind(roleSet, names, kind).map((group): [number, number] => [group, kind]));
}

/** For each name, a slot keeps the last of its grants that match. */
function lostToLaterGrants(roleSet: RoleSet, names: readonly string[], kind: number): number[] {
  const { catalog } = roleSet.evaluator;
  const kept = names.flatMap((name) => {
    const lastInSlot = new Map<number, number>();
    for (const group of mergeGroupsOn(roleSet, [name], kind).sort((a, b) => a - b)) {
      const slot = roleSet.evaluator.slot(group);
      if (slot) lastInSlot.set(catalog?.entries.has(name) ? slot.listed : slot.unlisted, group);
    }
    return [...lastInSlot.values()];
  });
  return mergeGroupsOn(roleSet, names, kind).filter((group) => roleSet.evaluator.slot(group) && !kept.includes(group));
}

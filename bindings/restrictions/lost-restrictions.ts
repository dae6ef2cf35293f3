// Servers keep restrictions in maps, where one can displace another. Since queries and fields add up, an answer that
// kept the lost ones would show more than the server does.

import { FLAG_HIDDEN, FLAG_MASKED, FLAG_QUERY, FLAG_SHOWN } from "../../assembly/layout.js";
import { poolsOn } from "../decide/actions.js";
import type { Holder } from "../users/role-set.js";
import { lostToOtherKeys } from "./restriction-keys.js";

const KINDS = [FLAG_QUERY, FLAG_SHOWN | FLAG_HIDDEN, FLAG_MASKED];

/** The pools and kinds that do not count on an index. `names` are its own and then its aliases'. Overwrites the cover. */
export function lostRestrictions(holder: Holder, names: readonly string[]): [pool: number, kind: number][] {
  const { keys, slots } = holder.evaluator.text;
  if (keys.length + slots.length === 0) return [];
  const lostOfKind = keys.length > 0 ? lostToOtherKeys : lostToLaterGrants;
  return KINDS.flatMap((kind) => lostOfKind(holder, names, kind).map((pool): [number, number] => [pool, kind]));
}

/** For each name, a slot keeps the last of its grants that match. */
function lostToLaterGrants(holder: Holder, names: readonly string[], kind: number): number[] {
  const { catalog } = holder.evaluator;
  const kept = names.flatMap((name) => {
    const lastInSlot = new Map<number, number>();
    for (const pool of poolsOn(holder, [name], kind).sort((a, b) => a - b)) {
      const slot = holder.evaluator.slot(pool);
      if (slot) lastInSlot.set(catalog?.entries.has(name) ? slot.listed : slot.unlisted, pool);
    }
    return [...lastInSlot.values()];
  });
  return poolsOn(holder, names, kind).filter((pool) => holder.evaluator.slot(pool) && !kept.includes(pool));
}

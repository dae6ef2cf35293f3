// Lists the roles that need a closer look: those whose entries changed, and those that some users gain or lose.

import type { Rule } from "../../../compiler/internal.js";
import type { Comparison, RolePair } from "../model/comparison.js";
import { type Entry, mayRestrict } from "../model/entries.js";
import { type Both, both, type Side, unmatched } from "../model/sides.js";
import type { Witness } from "../types.js";

export interface RoleChange {
  readonly pair: RolePair;
  readonly changed: Both<readonly Entry[]>;
  /** Present when the change is in who has the role. The pair's role is then empty on the side where they lack it. */
  readonly reassignment?: Reassignment;
}

/** Some users have a role under only one of the policies. */
export interface Reassignment {
  readonly role: string;
  /** The policy under which they have it: `old` for a loss, and `new` for a gain. */
  readonly side: Side;
  /** Matches those users. Absent when it is the record of an internal user that changed. */
  readonly rule?: Rule;
  /** One of those users, if one was found. */
  readonly example?: Witness;
}

/** `isAffected` selects the entries whose meaning a changed setting may alter. */
export function changedRoles({ pairs }: Comparison, isAffected: (entry: Entry) => boolean): RoleChange[] {
  return [...pairs.values()].flatMap((pair) => {
    const only = unmatched(pair.entries);
    const changed = both((side) => [...new Set([...only[side], ...pair.entries[side].filter(isAffected)])]);
    return changed.old.length + changed.new.length > 0 ? [{ pair, changed }] : [];
  });
}

/** Losing a role that only grants is simply a loss. A role that also restricts can have the opposite effect. */
export function reassignedRoles(comparison: Comparison, reassignments: readonly Reassignment[]): RoleChange[] {
  return reassignments.flatMap((reassignment) => {
    const { role, side } = reassignment;
    const roles = both((each) => (each === side ? comparison.pairs.get(role)?.roles[side] : undefined));
    const pair = comparison.pairOf(role, roles);
    const changed = both((each) => pair.entries[each].filter(mayRestrict));
    return changed[side].length > 0 ? [{ pair, changed, reassignment }] : [];
  });
}

/** The start of a sentence about the change, such as "losing role `ops`". */
export function subjectOf({ pair, reassignment }: RoleChange): string {
  const role = `role \`${pair.name}\``;
  if (reassignment === undefined) return role;
  return `${reassignment.side === "old" ? "losing" : "gaining"} ${role}`;
}

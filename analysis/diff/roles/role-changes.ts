// Finds the roles that need a closer look, and the reasons for which that look cannot be exact.

import {
  ANY_STRING,
  childrenOf,
  contains,
  intersection,
  isEmpty,
  type Rule,
  type Syntax,
} from "../../../compiler/internal.js";
import { allEntriesOf, type Comparison, type RolePair } from "../model/comparison.js";
import { type Entry, mayRestrict } from "../model/entries.js";
import { type Both, both, SIDES, unmatched } from "../model/sides.js";
import type { Uncertainty } from "../types.js";

export interface RoleChange {
  readonly pair: RolePair;
  readonly changed: Both<readonly Entry[]>;
  /** Present when the role stays as it is, but some users lose it. The pair's new role is then empty. */
  readonly loss?: Loss;
}

export interface Loss {
  readonly role: string;
  /** Holds for users who lose it. Absent when it is an internal user who does. */
  readonly by?: Rule;
}

/** `isAffected` tells the entries that a changed setting bears on. */
export function changedRoles({ pairs }: Comparison, isAffected: (entry: Entry) => boolean): RoleChange[] {
  return [...pairs.values()].flatMap((pair) => {
    const only = unmatched(pair.entries);
    const changed = both((side) => [...new Set([...only[side], ...pair.entries[side].filter(isAffected)])]);
    return changed.old.length + changed.new.length > 0 ? [{ pair, changed }] : [];
  });
}

/** To lose a role that only grants is to lose access. Any other role may have been holding its users back. */
export function lostRoles(comparison: Comparison, losses: readonly Loss[]): RoleChange[] {
  return losses.flatMap((loss) => {
    const role = comparison.pairs.get(loss.role)?.roles.old;
    const pair = comparison.pairOf(loss.role, { old: role, new: undefined });
    const restricting = pair.entries.old.filter(mayRestrict);
    return restricting.length > 0 ? [{ pair, changed: { old: restricting, new: [] }, loss }] : [];
  });
}

/** Throws `LimitError`. */
export function uncertaintyOfVariables(comparison: Comparison, change: RoleChange): Uncertainty | undefined {
  const entry = change.loss ? undefined : entryBeyondPlaceholders(comparison, change);
  if (entry === undefined) return undefined;
  const role = change.pair.name;
  const message = `role \`${role}\` may change for some values of the variable in \`${entry.pattern.text}\``;
  return { role, message, [change.changed.new.includes(entry) ? "new" : "old"]: entry.pattern.place };
}

/**
 * A changed entry for which a stand-in does not speak for all users. A missing variable makes an exclusion apply
 * everywhere, a grant in a slot can be displaced, and what is more than a `*` may match the stand-in but not a user's value. Throws `LimitError`.
 */
function entryBeyondPlaceholders(
  { placeholders, treeIds, models }: Comparison,
  { pair, changed }: RoleChange,
): Entry | undefined {
  const personal = SIDES.flatMap((side) => changed[side]).filter(({ pattern }) => contains(pattern.syntax, "variable"));
  if (personal.length === 0) return undefined;
  const exacting = allEntriesOf([pair]).filter(({ pattern }) => !isWildcard(pattern.syntax));
  const tenantsDiffer =
    treeIds.of(models.old.switches.definedTenants) !== treeIds.of(models.new.switches.definedTenants);
  return personal.find(({ area, isExclusion, grant, pattern: { syntax } }) => {
    if (isExclusion || grant?.slot || (area === "tenants" && tenantsDiffer)) return true;
    return exacting.some((other) => {
      if (other.area !== area || treeIds.of(other.pattern.syntax) === treeIds.of(syntax)) return false;
      return (
        !isWildcard(syntax) ||
        !isEmpty(intersection([placeholders.tree(syntax), placeholders.tree(other.pattern.syntax)]))
      );
    });
  });
}

function isWildcard(syntax: Syntax): boolean {
  if (syntax === ANY_STRING || syntax.kind === "literal" || syntax.kind === "variable") return true;
  return (syntax.kind === "sequence" || syntax.kind === "union") && childrenOf(syntax).every(isWildcard);
}

// Patterns with variables are compared by putting a placeholder in for each variable. This finds the changes for which
// the placeholder does not stand for every user's value.

import { ANY_STRING, childrenOf, contains, intersection, isEmpty, type Syntax } from "../../../compiler/internal.js";
import { allEntriesOf, type Comparison } from "../model/comparison.js";
import type { Entry } from "../model/entries.js";
import { SIDES } from "../model/sides.js";
import type { Uncertainty } from "../types.js";
import type { RoleChange } from "./role-changes.js";

/** Throws `LimitError`. */
export function uncertaintyOfVariables(comparison: Comparison, change: RoleChange): Uncertainty | undefined {
  const { pair, changed, reassignment } = change;
  if (reassignment) return undefined;
  for (const side of SIDES) {
    const withVariables = changed[side].filter(({ pattern }) => contains(pattern.syntax, "variable"));
    const entry = withVariables.find((each) => dependsOnValue(comparison, each, allEntriesOf([pair])));
    if (entry === undefined) continue;
    const message = `role \`${pair.name}\` may change for some values of the variable in \`${entry.pattern.text}\``;
    return { role: pair.name, message, [side]: entry.pattern.place };
  }
  return undefined;
}

function dependsOnValue({ placeholders, treeIds, models }: Comparison, entry: Entry, all: readonly Entry[]): boolean {
  const { syntax } = entry.pattern;
  // When a variable is missing, an exclusion applies everywhere.
  if (entry.isExclusion) return true;
  // For some values, another entry of the role replaces this one's restrictions.
  if (entry.grant?.slot) return true;
  const [oldTenants, newTenants] = SIDES.map((side) => treeIds.of(models[side].switches.definedTenants));
  if (entry.area === "tenants" && oldTenants !== newTenants) return true;

  // A regex or a `?` may match the placeholder but not a real value.
  const others = all.filter(({ area }) => area === entry.area).map(({ pattern }) => pattern.syntax);
  const selective = others.filter((other) => !isPlainWildcard(other) && treeIds.of(other) !== treeIds.of(syntax));
  const overlaps = (other: Syntax): boolean =>
    !isEmpty(intersection([placeholders.tree(syntax), placeholders.tree(other)]));
  return selective.some((other) => !isPlainWildcard(syntax) || overlaps(other));
}

/** Whether it has only text, variables and `*`. */
function isPlainWildcard(syntax: Syntax): boolean {
  if (syntax === ANY_STRING || syntax.kind === "literal" || syntax.kind === "variable") return true;
  return (syntax.kind === "sequence" || syntax.kind === "union") && childrenOf(syntax).every(isPlainWildcard);
}

// Compares the parts of roles that the model records but that no decision shows.

import {
  intersection,
  isEmpty,
  LimitError,
  type Mask,
  type Pattern,
  type UnevaluatedGrant,
} from "../../../compiler/internal.js";
import { quoteList } from "../../words.js";
import { placesOf } from "../evidence/candidates.js";
import type { Comparison, RolePair } from "../model/comparison.js";
import type { Entry } from "../model/entries.js";
import { type KeyTable, keyFrom, NO_MEANING } from "../model/keys.js";
import type { PolicyVersion } from "../model/policy-version.js";
import { type Both, both, distinctBy, otherSide, SIDES, unmatched } from "../model/sides.js";
import type { Reassignment } from "../roles/role-changes.js";
import type { Change, Uncertainty } from "../types.js";

interface PlacedMask {
  readonly mask: Mask;
  readonly indices: Pattern;
}

const UNEVALUATED_GRANT: KeyTable<UnevaluatedGrant> = {
  place: NO_MEANING,
  name: ({ name }) => name,
  scope: ({ scope }) => scope,
};

/** `changes` are those that the evaluator confirmed, and `losses` the roles that some users lose. */
export function diffUnevaluatedParts(
  comparison: Comparison,
  versions: Both<PolicyVersion>,
  changes: readonly Change[],
  losses: readonly Reassignment[],
): Uncertainty[] {
  const pairs = [...comparison.pairs.values()];
  const lostRoles = new Set(losses.map(({ role }) => role));
  const masks = both((side) => masksIn(pairs.flatMap(({ entries }) => entries[side])));
  const hasMaskMethods = SIDES.some((side) => masks[side].some(({ mask }) => mask.method !== undefined));
  const isStricterThanServer = SIDES.some((side) =>
    versions[side].warnings.some(({ code }) => code === "stricter-than-server"),
  );

  return pairs.flatMap((pair) => {
    try {
      return [
        ...changedGrants(pair, changes),
        ...(hasMaskMethods ? changedMasks(comparison, pair, masks, lostRoles.has(pair.name)) : []),
        ...(isStricterThanServer ? changesOnProtectedIndices(comparison, pair) : []),
      ];
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      const message = `role \`${pair.name}\` was not compared in full: ${error.message}`;
      return [{ role: pair.name, message, ...placesOf(pair) }];
    }
  });
}

function changedGrants({ name, roles }: RolePair, changes: readonly Change[]): Uncertainty[] {
  const only = unmatched(
    both((side) => (roles[side].unevaluated ?? []).map((grant) => ({ grant, key: keyFrom(UNEVALUATED_GRANT, grant) }))),
  );
  return SIDES.flatMap((side) => {
    const grants = only[side].map(({ grant }) => grant);
    if (grants.length === 0) return [];
    // Removing a grant cannot widen access, so it need not spoil a verdict of `narrows`.
    if (side === "old" && changes.some(({ role }) => role === name)) return [];
    const names = quoteList(grants.map((grant) => grant.name));
    const verb = side === "new" ? "adds or changes" : "removes or changes";
    const message = `role \`${name}\` ${verb} ${names}, whose full effect rolecast does not evaluate`;
    return [{ role: name, message, [side]: grants[0].place }];
  });
}

/** A field that was masked in one way and is now masked in another may reveal more or less. */
function changedMasks(
  comparison: Comparison,
  { name, entries }: RolePair,
  allMasks: Both<readonly PlacedMask[]>,
  isLost: boolean,
): Uncertainty[] {
  const changed = { ...unmatched(entries), ...(isLost && { old: entries.old }) };
  const found = SIDES.flatMap((side) =>
    masksIn(changed[side]).flatMap((own) => {
      const other = allMasks[otherSide(side)].find((each) => maskDifferently(comparison, own, each));
      if (other === undefined) return [];
      const [before, after] = side === "old" ? [own.mask, other.mask] : [other.mask, own.mask];
      const message = `role \`${name}\` may replace the mask \`${before.text}\` with \`${after.text}\`, which may reveal more or less`;
      return [{ role: name, message, old: before.place, new: after.place }];
    }),
  );
  return distinctBy(found, ({ message }) => message);
}

function masksIn(entries: readonly Entry[]): PlacedMask[] {
  return entries.flatMap(({ grant, pattern }) =>
    (grant?.maskedFields ?? []).map((mask) => ({ mask, indices: pattern })),
  );
}

function maskDifferently({ overlaps }: Comparison, a: PlacedMask, b: PlacedMask): boolean {
  if (a.mask.method === b.mask.method || isEmpty(intersection([a.mask.syntax, b.mask.syntax]))) return false;
  return overlaps.shareName(a.indices, b.indices) || overlaps.shareAliasedIndex(a.indices, b.indices);
}

/** With some settings the server lets certain roles into protected indices, where rolecast denies everyone. */
function changesOnProtectedIndices({ models, overlaps }: Comparison, { name, entries }: RolePair): Uncertainty[] {
  const changed = unmatched(entries);
  for (const side of SIDES.toReversed()) {
    const entry = changed[side].find(
      ({ area, pattern }) =>
        area === "indices" && overlaps.shareName(pattern, { ...pattern, syntax: models[side].switches.protectedNames }),
    );
    if (entry === undefined) continue;
    const message = `role \`${name}\` changes on \`${entry.pattern.text}\`, which matches protected indices where the server may allow more than rolecast does`;
    return [{ role: name, message, [side]: entry.pattern.place }];
  }
  return [];
}

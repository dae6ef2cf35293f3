// In Search Guard and OpenSearch, a role's restrictions and exclusions also apply to what a user's other roles grant, so
// gaining a role can take access away. The gain has already made the verdict `widens`, so this proves nothing. It only
// reports the losses for which the mappings produce a real user.

import { LimitError } from "../../../compiler/internal.js";
import { candidatesOf } from "../evidence/candidates.js";
import { keepingDifferences, Sandbox } from "../evidence/sandbox.js";
import type { Witnesses } from "../evidence/witnesses.js";
import type { Comparison, RolePair } from "../model/comparison.js";
import type { Entry } from "../model/entries.js";
import { distinctBy } from "../model/sides.js";
import type { Change } from "../types.js";
import type { RoleChange } from "./role-changes.js";
import { confirmedChange } from "./role-findings.js";

const MAX_GAINS = 200;
const MAX_PARTNERS = 3;

export function lossesFromGainedRoles(
  comparison: Comparison,
  gains: readonly RoleChange[],
  witnesses: Witnesses,
): Change[] {
  const { switches, mappings } = comparison.models.new;
  if (switches.restrictionsFollowAction && switches.unrestrictedGrantLifts) return [];
  const mapped = mappings.filter(({ enabled }) => enabled).flatMap(({ roles }) => roles);
  const combinations = gains
    .slice(0, MAX_GAINS)
    .map((gain) => ({ gain, partners: unlessLimited(() => partnersOf(comparison, gain, mapped)) }))
    .filter(({ partners }) => partners.length > 0);
  if (combinations.length === 0) return [];
  const sandbox = new Sandbox(
    comparison,
    combinations.flatMap(({ gain, partners }) => [gain.pair, ...partners]),
  );

  function lossesWith(gain: RoleChange, partner: RolePair): Change[] {
    const samples = [...sandbox.sampler.of([gain.pair, partner], gain.changed.new)];
    const observations = samples.flatMap(sandbox.holding(gain.pair, partner));
    const losses = keepingDifferences(observations, ({ effect }) => effect === "narrows");
    return candidatesOf(comparison, gain, losses).flatMap(
      (candidate) => confirmedChange(witnesses, gain, candidate, partner) ?? [],
    );
  }

  const changes = combinations.flatMap(({ gain, partners }) => {
    for (const partner of partners) {
      const losses = unlessLimited(() => lossesWith(gain, partner));
      if (losses.length > 0) return losses;
    }
    return [];
  });
  return distinctBy(changes, ({ message }) => message);
}

/** Roles that grant something where the gained role restricts. Those that its example user already has come first. */
function partnersOf(comparison: Comparison, gain: RoleChange, mapped: readonly string[]): RolePair[] {
  const { pairs, overlaps } = comparison;
  const isRestrictedByGain = (entry: Entry): boolean =>
    !entry.isExclusion &&
    gain.changed.new.some(({ area, pattern }) => area === entry.area && overlaps.shareName(pattern, entry.pattern));

  const partners: RolePair[] = [];
  for (const name of new Set([...(gain.reassignment?.example?.old.roles ?? []), ...mapped])) {
    const pair = pairs.get(name);
    if (name === gain.pair.name || !pair?.entries.new.some(isRestrictedByGain)) continue;
    // The partner's own changes are reported elsewhere, so here it is the same on both sides.
    partners.push(comparison.pairOf(name, { old: pair.roles.new, new: pair.roles.new }));
    if (partners.length === MAX_PARTNERS) break;
  }
  return partners;
}

function unlessLimited<T>(work: () => T[]): T[] {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitError) return [];
    throw error;
  }
}

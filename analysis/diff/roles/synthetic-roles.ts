// Some changes show only when a user has a second role. A removed exclusion needs a grant, and on most servers a
// restriction also applies to what other roles grant. A few synthetic roles cover everything that a second role can do.
// When one of them reveals a difference, the policy's real roles of the same kind are tried.

import {
  ANY_STRING,
  constantTemplate,
  contains,
  type IndexGrant,
  matches,
  NOTHING,
  type Role,
  type Switches,
  type TenantGrant,
} from "../../../compiler/internal.js";
import { ANY_ACTION, ANY_NAME, FULL_GRANT } from "../../model/probe.js";
import { allEntriesOf, type Comparison, type RolePair } from "../model/comparison.js";
import type { Entry } from "../model/entries.js";
import { distinctBy, SIDES } from "../model/sides.js";

export interface SyntheticRole {
  /** It is tried only with changed entries of this area. */
  readonly area: Entry["area"];
  readonly pair: RolePair;
  /** Whether it can reveal anything about a role that has no restrictions or exclusions. */
  readonly affectsPlainRoles: boolean;
  /** The real entries that it stands for. */
  readonly similar: readonly { readonly pair: RolePair; readonly entry: Entry }[];
}

interface Kind {
  readonly area: Entry["area"];
  readonly parts: Partial<Role>;
  readonly isLike: (entry: Entry) => unknown;
  readonly affectsPlainRoles: (switches: Switches) => boolean;
}

const { place } = ANY_NAME;

function granting(restrictions: Partial<IndexGrant>, isLike: (grant: IndexGrant) => unknown): Kind {
  return {
    area: "indices",
    parts: { indices: [{ ...FULL_GRANT, ...restrictions }] },
    isLike: ({ grant }) => grant && isLike(grant),
    affectsPlainRoles: (switches) => switches.unrestrictedGrantLifts && !switches.restrictionsFollowAction,
  };
}

function onCluster(area: Entry["area"]): Kind {
  const isLike = (entry: Entry): boolean => entry.area === "cluster" && !entry.isExclusion;
  return { area, parts: { cluster: [{ privilege: ANY_ACTION }] }, isLike, affectsPlainRoles: () => area === "indices" };
}

function onTenants(level: TenantGrant["level"], isFallback: boolean): Kind {
  return {
    area: "tenants",
    parts: { tenants: [{ place, tenants: [ANY_NAME], level, isFallback }] },
    isLike: ({ tenant }) => tenant?.level === level && tenant.isFallback === isFallback,
    affectsPlainRoles: () => true,
  };
}

const KINDS: readonly Kind[] = [
  granting({}, () => true),
  granting({ query: { place, template: constantTemplate('{"\\u0000synthetic":{}}') } }, ({ query }) => query),
  granting({ fields: { place, written: [], shown: NOTHING } }, ({ fields }) => fields?.shown),
  granting({ fields: { place, written: [], shown: ANY_STRING } }, ({ fields }) => fields),
  granting({ fields: { place, written: [], hidden: ANY_STRING } }, ({ fields }) => fields?.hidden),
  granting({ maskedFields: [{ ...ANY_NAME, syntax: NOTHING }] }, ({ maskedFields }) => maskedFields?.length),
  granting({ maskedFields: [ANY_NAME] }, ({ maskedFields }) => maskedFields?.length),
  onCluster("cluster"),
  onTenants("RW", true),
  onTenants("RO", false),
];

/** The synthetic roles that resemble at least one real role. */
export function syntheticRolesIn(comparison: Comparison): SyntheticRole[] {
  const real = [...comparison.pairs.values()].flatMap((pair) =>
    distinctBy(allEntriesOf([pair]), ({ key }) => key).map((entry) => ({ pair, entry })),
  );
  const switches = SIDES.map((side) => comparison.models[side].switches);
  // Where an uncovered index shows nothing, an index entry affects cluster-level actions too.
  const kinds = switches.some(({ hidesUncovered }) => hidesUncovered) ? [...KINDS, onCluster("indices")] : KINDS;
  return kinds.flatMap(({ area, parts, isLike, affectsPlainRoles }) => {
    const similar = real.filter(({ entry }) => isLike(entry));
    const pair = comparison.pairOf("", { old: parts, new: parts });
    return similar.length === 0 ? [] : [{ area, similar, pair, affectsPlainRoles: switches.some(affectsPlainRoles) }];
  });
}

/**
 * The real roles that resemble the synthetic role and overlap the entry, those that grant the action first. The entry's
 * own role is among them only if it overlaps through a variable or an alias, which no single question shows.
 */
export function* realRolesLike(
  { overlaps }: Comparison,
  { similar }: SyntheticRole,
  target: { name: string; entry: Entry; action?: string },
): Generator<RolePair> {
  const { name, entry, action = "" } = target;
  const hasAction = ({ area, pattern, privileges = [] }: Entry): boolean =>
    area === "cluster" ? matches(pattern.syntax, action) : privileges.some(({ actions }) => matches(actions, action));

  function canOverlap(pair: RolePair, other: Entry): boolean {
    if (other.area !== entry.area) return pair.name !== name;
    if (Boolean(other.clusters) !== Boolean(entry.clusters)) return false;
    const isOwn = pair.name === name;
    if (isOwn && other.pattern.text === entry.pattern.text) return false;
    if (entry.area === "indices" && overlaps.shareAliasedIndex(entry.pattern, other.pattern)) return true;
    if (isOwn && ![entry, other].some(({ pattern }) => contains(pattern.syntax, "variable"))) return false;
    return overlaps.shareName(entry.pattern, other.pattern);
  }

  const withoutAction = new Set<RolePair>();
  const withAction = new Set<RolePair>();
  for (const { pair, entry: other } of similar) {
    if (withAction.has(pair) || !canOverlap(pair, other)) continue;
    if (!hasAction(other)) withoutAction.add(pair);
    else {
      withAction.add(pair);
      yield pair;
    }
  }
  yield* [...withoutAction].filter((pair) => !withAction.has(pair));
}

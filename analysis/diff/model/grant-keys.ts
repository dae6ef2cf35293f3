// Keys that are equal for grants that do the same to whatever their patterns match. The patterns themselves are
// compared elsewhere, because each becomes an entry of its own.

import {
  type ClusterGrant,
  type FieldRule,
  type IndexGrant,
  isRestricted,
  type Mask,
  type Model,
  type Pattern,
  type Privilege,
  type Query,
  type Role,
  type Syntax,
  sortedOnce,
  type TenantGrant,
  type TreeIds,
} from "../../../compiler/internal.js";
import { COMPARED_ELSEWHERE, type KeyTable, keyFrom, NO_MEANING } from "./keys.js";

type IndexExclusion = Role["indexExclusions"][number];
type ActionPart = Exclude<keyof Privilege, "name" | "place">;

const QUERY: KeyTable<Query> = { place: NO_MEANING, template: ({ template }) => [template] };

const TENANT_GRANT: KeyTable<TenantGrant> = {
  place: NO_MEANING,
  tenants: COMPARED_ELSEWHERE,
  level: ({ level }) => level,
  isFallback: ({ isFallback }) => isFallback,
};

export class GrantKeys {
  readonly treeIds: TreeIds;
  /** Whether an entry without restrictions overrides others depending on how its pattern is written. */
  readonly everySpellingCounts: boolean;
  /** A merge group without any restriction changes no decision, so only these count. */
  readonly #restrictedMergeGroups: ReadonlySet<string | undefined>;

  readonly #fieldRule: KeyTable<FieldRule> = {
    place: NO_MEANING,
    written: NO_MEANING,
    shown: ({ shown }) => this.#idOf(shown),
    hidden: ({ hidden }) => this.#idOf(hidden),
  };

  readonly #mask: KeyTable<Mask> = {
    place: NO_MEANING,
    text: NO_MEANING,
    pieces: NO_MEANING,
    syntax: ({ syntax }) => this.#idOf(syntax),
    method: ({ method }) => method,
  };

  readonly #indexGrant: KeyTable<IndexGrant> = {
    place: NO_MEANING,
    names: COMPARED_ELSEWHERE,
    // It follows from `names`.
    namesAsAutomaton: NO_MEANING,
    privileges: ({ privileges }) => this.ofPrivileges(privileges),
    coversRestricted: ({ coversRestricted }) => coversRestricted,
    clusters: ({ clusters }) => this.#idsOf(clusters),
    types: ({ types }) => this.#idsOf(types),
    mergeGroup: (grant) => this.mergeGroupOf(grant),
    slot: ({ slot }) => slot,
    query: ({ query }) => query && keyFrom(QUERY, query),
    fields: ({ fields }) => fields && keyFrom(this.#fieldRule, fields),
    maskedFields: ({ maskedFields }) => this.#ofMasks(maskedFields),
  };

  readonly #exclusion: KeyTable<IndexExclusion> = {
    place: NO_MEANING,
    names: COMPARED_ELSEWHERE,
    privileges: ({ privileges }) => this.ofPrivileges(privileges),
  };

  readonly #clusterGrant: KeyTable<ClusterGrant> = {
    // Its actions are the entry's pattern. On the caller's own objects, the name says what else it allows.
    privilege: ({ privilege, condition }) => (condition?.kind === "own" ? privilege.name : undefined),
    clusters: ({ clusters }) => this.#idsOf(clusters),
    condition: ({ condition }) => {
      if (condition?.kind !== "applications") return condition;
      return [{ ...condition, applications: this.#idsOf(condition.applications) }];
    },
  };

  constructor(models: readonly Model[], treeIds: TreeIds) {
    const grants = models.flatMap(({ roles }) => roles).flatMap(({ indices }) => indices);
    this.treeIds = treeIds;
    this.everySpellingCounts = models.some(
      ({ switches }) => switches.keysAreResolved && switches.unrestrictedGrantLifts,
    );
    this.#restrictedMergeGroups = new Set(grants.filter(isRestricted).map(({ mergeGroup }) => mergeGroup));
  }

  mergeGroupOf({ mergeGroup }: IndexGrant): string | undefined {
    return this.#restrictedMergeGroups.has(mergeGroup) ? mergeGroup : undefined;
  }

  /** `position` is the grant's within its role. It counts where a later grant can replace an earlier one. */
  ofIndexGrant(grant: IndexGrant, position: number): string {
    return `${keyFrom(this.#indexGrant, grant)} ${grant.slot ? position : ""}`;
  }

  /** The query, the field rule and the masks alone. */
  ofRestrictions({ place, query, fields, maskedFields }: IndexGrant): string {
    const bare = { place, names: [], privileges: [], coversRestricted: false };
    return keyFrom(this.#indexGrant, { ...bare, query, fields, maskedFields });
  }

  ofExclusion(exclusion: IndexExclusion): string {
    return keyFrom(this.#exclusion, exclusion);
  }

  ofClusterGrant(grant: ClusterGrant): string {
    return keyFrom(this.#clusterGrant, grant);
  }

  ofTenantGrant(grant: TenantGrant): string {
    return keyFrom(TENANT_GRANT, grant);
  }

  /** Equal for lists of privileges that have the same actions, under any names and in any order. */
  ofPrivileges(privileges: readonly Privilege[]): string {
    const idsIn = (part: ActionPart): readonly number[] =>
      sortedOnce(privileges.flatMap((privilege) => this.#idOf(privilege[part]) ?? []));
    const ids: Record<ActionPart, readonly number[]> = {
      actions: idsIn("actions"),
      plainIndexActions: idsIn("plainIndexActions"),
      failureActions: idsIn("failureActions"),
    };
    return Object.values(ids).join(";");
  }

  /** The first mask that matches a field applies, so the order counts once the methods differ. */
  #ofMasks(masks: readonly Mask[] = []): string[] {
    const keys = masks.map((mask) => keyFrom(this.#mask, mask));
    return masks.every(({ method }) => method === masks[0].method) ? [...new Set(keys)].sort() : keys;
  }

  #idOf(tree: Syntax | undefined): number | undefined {
    return tree && this.treeIds.of(tree);
  }

  #idsOf(patterns: readonly Pattern[] | undefined): readonly number[] | undefined {
    return patterns && sortedOnce(patterns.map(({ syntax }) => this.treeIds.of(syntax)));
  }
}

// Cuts a role into entries of one pattern each. An entry that both policies have cannot be the cause of a change, so
// only the others are looked into.

import type { Question } from "../../../bindings/index.js";
import {
  type ClusterGrant,
  type IndexGrant,
  type Model,
  matches,
  NOTHING,
  type Pattern,
  type Privilege,
  type Role,
  type Syntax,
  sortedOnce,
  type TenantGrant,
  type TreeIds,
} from "../../../compiler/internal.js";

export interface Entry {
  /** What `pattern` matches: index names, cluster-level actions, user names or tenants. */
  readonly area: "indices" | "cluster" | "run_as" | "tenants";
  readonly pattern: Pattern;
  readonly isExclusion?: boolean;
  readonly privileges?: readonly Privilege[];
  readonly clusters?: readonly Pattern[];
  readonly condition?: ClusterGrant["condition"];
  readonly grant?: IndexGrant;
  readonly tenant?: TenantGrant;
  /** Equal for entries that do the same to whatever they match. */
  readonly terms: string;
  /** Equal for entries that also have the same pattern. */
  readonly key: string;
}

type Parts = Omit<Entry, "pattern" | "terms" | "key">;

export function isRestricted({ query, fields, maskedFields }: IndexGrant): boolean {
  return query !== undefined || fields !== undefined || (maskedFields?.length ?? 0) > 0;
}

/** Whether the entry can take from what other roles give. */
export function mayRestrict({ isExclusion, grant, tenant }: Entry): boolean {
  return isExclusion === true || tenant?.level === "RO" || (grant !== undefined && isRestricted(grant));
}

export function actionTreesOf({ actions, plainIndexActions, failureActions }: Privilege): Syntax[] {
  return [actions, plainIndexActions, failureActions].filter((tree) => tree !== undefined);
}

/** The entry's privileges that have the question's action. */
export function privilegesFor({ privileges = [] }: Entry, { action = "", indices }: Question): Privilege[] {
  const isOnFailures = indices?.[0].endsWith("::failures");
  return privileges.filter(({ actions, plainIndexActions = NOTHING, failureActions = NOTHING }) =>
    (isOnFailures ? [failureActions] : [actions, plainIndexActions]).some((tree) => matches(tree, action)),
  );
}

export class EntryReader {
  readonly #treeIds: TreeIds;
  /** Pools merge restrictions, so the others make no difference. */
  readonly #restrictedMergeGroups: ReadonlySet<string | undefined>;

  constructor(models: readonly Model[], treeIds: TreeIds) {
    const grants = models.flatMap(({ roles }) => roles).flatMap(({ indices }) => indices);
    this.#treeIds = treeIds;
    this.#restrictedMergeGroups = new Set(grants.filter(isRestricted).map(({ pool }) => pool));
  }

  mergeGroupOf({ pool }: IndexGrant): string | undefined {
    return this.#restrictedMergeGroups.has(pool) ? pool : undefined;
  }

  /** Equal, as JSON, for grants that restrict alike. */
  restrictionTerms({ query, fields, maskedFields = [] }: IndexGrant): unknown {
    const fieldIds = [fields?.shown, fields?.hidden].map((tree) => tree && this.#treeIds.of(tree));
    return [query?.template, fieldIds, this.#idsOf(maskedFields)];
  }

  entriesOf(role: Role): Entry[] {
    const ofActions = ({ name, place, actions }: Privilege): Pattern[] => [{ text: name, syntax: actions, place }];
    return [
      ...role.indices.flatMap((grant, position) => {
        const { names, privileges, clusters, slot } = grant;
        const details = [this.#indexTerms(grant), slot && [slot, position]];
        return this.#entries(names, { area: "indices", privileges, clusters, grant }, details);
      }),
      ...role.indexExclusions.flatMap(({ names, privileges }) =>
        this.#entries(names, { area: "indices", isExclusion: true, privileges }, this.actionTerms(privileges)),
      ),
      ...role.cluster.flatMap((grant) => {
        const { privilege, clusters, condition } = grant;
        return this.#entries(ofActions(privilege), { area: "cluster", clusters, condition }, this.#clusterTerms(grant));
      }),
      ...this.#entries(role.clusterExclusions.flatMap(ofActions), { area: "cluster", isExclusion: true }, []),
      ...this.#entries(role.runAs, { area: "run_as" }, []),
      ...role.tenants.flatMap((tenant) =>
        this.#entries(tenant.tenants, { area: "tenants", tenant }, [tenant.level, tenant.isFallback]),
      ),
    ];
  }

  #entries(patterns: readonly Pattern[], parts: Parts, details: unknown): Entry[] {
    const terms = JSON.stringify([parts.area, parts.isExclusion, details]);
    const isRestricting = parts.grant !== undefined && isRestricted(parts.grant);
    return patterns.map((pattern) => {
      // Some servers tell `*` itself from a pattern that matches as much, and file restrictions under the pattern's text.
      const spelling = isRestricting || pattern.text === "*" ? pattern.text : "";
      return { ...parts, pattern, terms, key: `${terms} ${this.#treeIds.of(pattern.syntax)} ${spelling}` };
    });
  }

  #indexTerms(grant: IndexGrant): unknown {
    const { privileges, coversRestricted, clusters, types } = grant;
    const scopes = [coversRestricted, this.#idsOf(clusters), this.#idsOf(types)];
    return [this.actionTerms(privileges), scopes, this.mergeGroupOf(grant), this.restrictionTerms(grant)];
  }

  #clusterTerms({ privilege, clusters, condition }: ClusterGrant): unknown {
    const scope = condition?.kind === "applications" && [this.#idsOf(condition.applications), condition.orNone];
    return [this.#idsOf(clusters), condition?.kind === "own" ? privilege.name : scope];
  }

  /** Equal, as JSON, for lists of privileges that have the same trees. */
  actionTerms(privileges: readonly Privilege[]): unknown {
    return (["actions", "plainIndexActions", "failureActions"] as const).map((part) =>
      sortedOnce(privileges.flatMap((privilege) => privilege[part] ?? []).map((tree) => this.#treeIds.of(tree))),
    );
  }

  #idsOf(patterns: readonly Pattern[] | undefined): readonly number[] | undefined {
    return patterns && sortedOnce(patterns.map(({ syntax }) => this.#treeIds.of(syntax)));
  }
}

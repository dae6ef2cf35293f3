// Splits a role into entries of one pattern each. An entry that both policies have cannot cause a change, so only the
// others are examined.

import type { Question } from "../../../bindings/index.js";
import {
  type ClusterGrant,
  type IndexGrant,
  isRestricted,
  matches,
  NOTHING,
  type Pattern,
  type Privilege,
  type Role,
  type Syntax,
  type TenantGrant,
} from "../../../compiler/internal.js";
import type { GrantKeys } from "./grant-keys.js";
import { COMPARED_ELSEWHERE, NO_MEANING } from "./keys.js";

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

type EntryParts = Omit<Entry, "pattern" | "terms" | "key">;

export function hasRestriction({ grant }: Pick<Entry, "grant">): boolean {
  return grant !== undefined && isRestricted(grant);
}

/** Whether the entry can take away something that other roles grant. */
export function mayRestrict({ isExclusion, grant, tenant }: Entry): boolean {
  return isExclusion === true || tenant?.level === "RO" || hasRestriction({ grant });
}

export function actionTreesOf({ actions, plainIndexActions, failureActions }: Privilege): Syntax[] {
  return [actions, plainIndexActions, failureActions].filter((tree) => tree !== undefined);
}

/** The entry's privileges that include the question's action. */
export function privilegesFor({ privileges = [] }: Entry, { action = "", indices }: Question): Privilege[] {
  const isOnFailures = indices?.[0].endsWith("::failures");
  return privileges.filter(({ actions, plainIndexActions = NOTHING, failureActions = NOTHING }) =>
    (isOnFailures ? [failureActions] : [actions, plainIndexActions]).some((tree) => matches(tree, action)),
  );
}

export function entriesOf(role: Role, keys: GrantKeys): Entry[] {
  function entries(patterns: readonly Pattern[], parts: EntryParts, grantKey = ""): Entry[] {
    const terms = `${parts.area} ${parts.isExclusion === true} ${grantKey}`;
    const spellingCounts = hasRestriction(parts) || (keys.everySpellingCounts && parts.grant !== undefined);
    return patterns.map((pattern) => {
      // Some servers treat `*` differently from a pattern that matches as much, and store restrictions by pattern text.
      const spelling = spellingCounts || pattern.text === "*" ? pattern.text : "";
      return { ...parts, pattern, terms, key: `${terms} ${keys.treeIds.of(pattern.syntax)} ${spelling}` };
    });
  }

  const byField: Record<keyof Role, Entry[] | typeof NO_MEANING | typeof COMPARED_ELSEWHERE> = {
    name: NO_MEANING,
    place: NO_MEANING,
    builtIn: NO_MEANING,
    indices: role.indices.flatMap((grant, position) => {
      const { names, privileges, clusters } = grant;
      return entries(names, { area: "indices", privileges, clusters, grant }, keys.ofIndexGrant(grant, position));
    }),
    indexExclusions: role.indexExclusions.flatMap((exclusion) => {
      const { names, privileges } = exclusion;
      return entries(names, { area: "indices", isExclusion: true, privileges }, keys.ofExclusion(exclusion));
    }),
    cluster: role.cluster.flatMap((grant) => {
      const { privilege, clusters, condition } = grant;
      return entries([asPattern(privilege)], { area: "cluster", clusters, condition }, keys.ofClusterGrant(grant));
    }),
    clusterExclusions: entries(role.clusterExclusions.map(asPattern), { area: "cluster", isExclusion: true }),
    runAs: entries(role.runAs, { area: "run_as" }),
    tenants: role.tenants.flatMap((tenant) =>
      entries(tenant.tenants, { area: "tenants", tenant }, keys.ofTenantGrant(tenant)),
    ),
    // In applications.ts.
    applications: COMPARED_ELSEWHERE,
    // In unmodelled/grants.ts.
    unevaluated: COMPARED_ELSEWHERE,
  };
  return Object.values(byField).flatMap((list) => (typeof list === "string" ? [] : list));
}

function asPattern({ name, place, actions }: Privilege): Pattern {
  return { text: name, syntax: actions, place };
}

// The differences between the products and their releases that can be expressed as data.

import type { Dialect } from "../../model.js";
import type { ReleaseName } from "../releases.js";
import openSearch from "./tables/opensearch.json" with { type: "json" };
import searchGuard6 from "./tables/search-guard-6.json" with { type: "json" };
import searchGuard7 from "./tables/search-guard-7.json" with { type: "json" };

export type SearchGuardDialect = Exclude<Dialect, "elasticsearch">;

export type GroupTable = Readonly<Record<string, readonly string[]>>;

export interface Product {
  readonly release: string;
  /** What its keys in `elasticsearch.yml` or `opensearch.yml` start with. The first that is set counts. */
  readonly settingPrefixes: readonly string[];
  readonly configIndex: string;
  /** The system indices that the server registers itself. They are protected under `system_indices.enabled`. */
  readonly systemIndices: readonly string[];
  readonly clusterActions: readonly string[];
  /** The actions that `do_not_fail_on_forbidden` narrows to the permitted indices. */
  readonly narrowedActions: readonly string[];
  /** The actions that no role can grant on the security index. */
  readonly protectedActions: readonly string[];
  readonly checkedAs: GroupTable;
  readonly globalTenant: string;
  /** Whoever has a role of such a name, defined or not, may write to the global tenant unless a grant says less. */
  readonly globalTenantRoles: readonly string[];
  /** A tenant grant allows writing if it lists exactly one of these strings. */
  readonly tenantWriteActions: readonly string[];
  /** Static entries win over the user's of the same name. */
  readonly staticGroups: GroupTable;
  readonly staticRoles: Readonly<Record<string, unknown>>;
  /** The static groups that later releases of the same line add. */
  readonly laterGroups: GroupTable;
  /** How it stores restrictions, which decides the ones that it loses. `bindings/restrictions/` describes each way. */
  readonly restrictions: "by-key" | "by-resolved-key" | "by-slot";
  /** In a field list, only `*` is special: `?` and slashes stand for themselves. */
  readonly hasPlainFieldLists?: boolean;
  /** A tenant pattern is filled in only if it starts with an attribute, and is then a name and not a pattern. */
  readonly hasPlainTenantVariables?: boolean;
  /** As in `Switches`. */
  readonly resolvesStreams?: boolean;
  /** It still has the older evaluator, which a node setting switches on. Earlier minor versions have no other. */
  readonly newEvaluatorSince?: number;
  /** Its `jwt` authenticator trims the user's name, and accepts roles that are not strings. */
  readonly hasLenientTokens?: boolean;
}

/** By release. No two products have a tested release of the same name. */
export const PRODUCTS: Readonly<Record<ReleaseName<SearchGuardDialect>, Product>> = {
  "6.8": { ...searchGuard6, restrictions: "by-key" },
  "7.5": { ...searchGuard7, restrictions: "by-key" },
  // Its static roles and action groups are those of 3.4.
  "2.19": {
    ...openSearch,
    release: "OpenSearch Security 2.19.4.0",
    globalTenantRoles: ["kibana_user", "all_access", "ALL_ACCESS"],
    restrictions: "by-resolved-key",
    hasPlainFieldLists: true,
    hasPlainTenantVariables: true,
    resolvesStreams: true,
    newEvaluatorSince: 19,
  },
  "3.4": { ...openSearch, restrictions: "by-slot", hasLenientTokens: true },
};

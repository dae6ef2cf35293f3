// What differs between the three products and can be said as data.

import type { Dialect } from "../../model.js";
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
  readonly clusterActions: readonly string[];
  /** Those that `do_not_fail_on_forbidden` cuts down. */
  readonly narrowedActions: readonly string[];
  /** Those that no role can grant on the configuration index. */
  readonly protectedActions: readonly string[];
  readonly checkedAs: GroupTable;
  readonly globalTenant: string;
  /** Whoever has a role of such a name, defined or not, may write to the global tenant unless a grant says less. */
  readonly globalTenantRoles: readonly string[];
  /** A tenant grant writes when it lists one of these very texts. */
  readonly tenantWriteActions: readonly string[];
  /** Static entries win over the user's of the same name. */
  readonly staticGroups: GroupTable;
  readonly staticRoles: Readonly<Record<string, unknown>>;
  /** The static groups that later releases of the same line add. */
  readonly laterGroups: GroupTable;
}

export const PRODUCTS: Readonly<Record<SearchGuardDialect, Product>> = {
  "search-guard-6": searchGuard6,
  "search-guard-7": searchGuard7,
  opensearch: openSearch,
};

// Recognises the roles that vendors ship in their default roles file. Their findings would be the vendor's to fix. The
// table lists only the roles that have findings, each with every permission that a release has given it.

import type { Dialect } from "../../compiler/index.js";
import { type IndexGrant, isRestricted, type Role } from "../../compiler/internal.js";
import table from "./stock-roles.json" with { type: "json" };

interface StockRole {
  readonly cluster: readonly string[];
  /** Permissions by index pattern. */
  readonly indices: Readonly<Record<string, readonly string[]>>;
}

const STOCK_ROLES: Readonly<Record<Dialect, ReadonlyMap<string, StockRole>>> = {
  elasticsearch: new Map(),
  "search-guard-6": new Map(Object.entries(table["search-guard"])),
  "search-guard-7": new Map(Object.entries(table["search-guard"])),
  opensearch: new Map(Object.entries(table.opensearch)),
};

/** Whether the role has a stock role's name, and nothing that the vendor did not put there. */
export function isStockRole(role: Role, dialect: Dialect): boolean {
  const stock = STOCK_ROLES[dialect].get(role.name);
  if (stock === undefined) return false;
  const permissionsByPattern = new Map(Object.entries(stock.indices));
  const isStockEntry = (grant: IndexGrant): boolean =>
    !isRestricted(grant) &&
    grant.names.every(({ text }) =>
      grant.privileges.every(({ name }) => permissionsByPattern.get(text)?.includes(name)),
    );
  return (
    role.cluster.every(({ privilege }) => stock.cluster.includes(privilege.name)) &&
    role.indices.every(isStockEntry) &&
    role.tenants.length + role.indexExclusions.length + role.clusterExclusions.length === 0
  );
}

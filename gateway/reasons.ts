// The words in which each server refuses an action.

import type { Dialect, User } from "../bindings/index.js";
import { GRANTING_PRIVILEGES } from "./granting-privileges.js";

const MAX_LISTED_NAMES = 100;

export function denialReason(
  dialect: Dialect,
  user: User,
  roles: readonly string[],
  action: string,
  indices: readonly string[],
): string {
  const name = user.username ?? user.dn;
  if (dialect !== "elasticsearch") {
    const backendRoles = `${dialect === "search-guard-6" ? "roles" : "backend_roles"}=[${user.backend_roles?.join(", ") ?? ""}]`;
    return `no permissions for [${action}] and User [name=${name}, ${backendRoles}, requestedTenant=null]`;
  }
  const where = indices.length > 0 ? ` on indices [${indices.slice(0, MAX_LISTED_NAMES)}]` : "";
  const granting = GRANTING_PRIVILEGES[action];
  const hint = granting ? `, this action is granted by the ${granting}` : "";
  return `action [${action}] is unauthorized for user [${name}] with effective roles [${roles}]${where}${hint}`;
}

// The words in which each server refuses an action.

import type { Dialect, User } from "../../bindings/index.js";
import type { ActionQuestion } from "../operations/operation.js";
import { GRANTING_PRIVILEGES } from "./granting-privileges.js";

const MAX_LISTED_NAMES = 100;
/** Their wildcards are resolved before they are refused, so a refusal does not repeat them. */
const CROSS_CLUSTER = /^indices:(data\/read|admin\/resolve)\//;
const CLUSTER_LEVEL = /^cluster:|^indices:admin\/(index_)?template\//;

export function denialReason(
  dialect: Dialect,
  user: User,
  roles: readonly string[],
  { action, expression = "_all" }: ActionQuestion,
  denied: readonly string[],
): string {
  const name = user.username ?? user.dn;
  if (dialect !== "elasticsearch") {
    const backendRoles = `${dialect === "search-guard-6" ? "roles" : "backend_roles"}=[${user.backend_roles?.join(", ") ?? ""}]`;
    return `no permissions for [${action}] and User [name=${name}, ${backendRoles}, requestedTenant=null]`;
  }
  const isAsWritten = denied.length === 0 && expression !== "_all" && !CROSS_CLUSTER.test(action);
  const indices = isAsWritten ? [expression] : denied.slice(0, MAX_LISTED_NAMES);
  const where = indices.length > 0 ? ` on indices [${indices}]` : "";
  const granting = GRANTING_PRIVILEGES[action];
  const level = CLUSTER_LEVEL.test(action) ? "cluster" : "index";
  const hint = granting ? `, this action is granted by the ${level} privileges [${granting}]` : "";
  return `action [${action}] is unauthorized for user [${name}] with effective roles [${roles}]${where}${hint}`;
}

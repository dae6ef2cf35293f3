// `rolecast`: loads compiled policies and asks them.

export { RolecastError } from "./error.js";
export { createHostLookup, type HostLookupOptions, type HostResolver } from "./logins/host-names.js";
export { internalUser, userFromClaims, userFromLdap } from "./logins/logins.js";
export { loadPolicy } from "./policy.js";
export { type Filtered, filterQuery, filterSource, type RestrictionOptions } from "./restrictions/filters.js";
export type {
  Access,
  Action,
  ActionDecision,
  Decision,
  DecisionError,
  DecisionRequest,
  Dialect,
  ErrorCode,
  ExpressionDecision,
  IndexDecision,
  Json,
  JsonObject,
  Policy,
  PrivilegesRequest,
  PrivilegesResponse,
  Question,
  Subject,
  User,
} from "./types.js";

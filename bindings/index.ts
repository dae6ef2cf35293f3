// `rolecast`: loads compiled policies and asks them.

export { RolecastError } from "./error.js";
export { createHostLookup, type HostLookupOptions, type HostResolver } from "./host-names.js";
export { internalUser, userFromClaims, userFromLdap } from "./logins.js";
export { loadPolicy } from "./policy.js";
export { filterQuery, filterSource, type RestrictionOptions } from "./restrictions.js";
export type {
  Access,
  Decision,
  DecisionRequest,
  Dialect,
  Json,
  JsonObject,
  Policy,
  PrivilegesRequest,
  PrivilegesResponse,
  Question,
  Subject,
  User,
} from "./types.js";

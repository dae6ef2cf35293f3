// Says what a log line is, from its fields: a check, a request's URL, or something that decides nothing.

import { isStrings } from "../../bindings/internal.js";
import type { Fields } from "./fields.js";
import type { LoggedCheck } from "./types.js";

/** `other` is an audit event that decides nothing, and `foreign` is not an audit event at all. */
export type LogEvent = LoggedCheck | "url" | "other" | "foreign" | "damaged";

export const BULK_SHARD = "indices:data/write/bulk[s]";
export const AUTO_PUT_MAPPING = "indices:admin/mapping/auto_put";

const ELASTICSEARCH_CHECK = /^(access|run_as)_(granted|denied)$/;
const OPENSEARCH_CHECK = /^(GRANTED|MISSING)_PRIVILEGES$/;
/** Roles do not decide the other actions, which nodes send to each other. */
const ROLE_ACTION = /^(indices|cluster):/;
/** Older releases do not mark these users as internal. */
const INTERNAL_USER = /^_(system|xpack|xpack_security|async_search|security_profile)$/;
/** Elasticsearch allows these whenever it has allowed their parent action. */
const CHILD_ACTION = /\]$|\/unpromotable$/;
/** These look like child actions, but they are where the indices of a batch are checked. */
const BATCH_ACTION = /^indices:data\/(write\/bulk\[s\]|read\/(mget|mtv)\[shard\])$/;

/** The action that each kind of item in a bulk request needs. */
export const ITEM_ACTIONS = new Map([
  ["IndexRequest", "indices:data/write/index"],
  ["UpdateRequest", "indices:data/write/update"],
  ["DeleteRequest", "indices:data/write/delete"],
]);

export function eventOf(fields: Fields, readsAddresses: boolean): LogEvent {
  if (typeof fields.category === "string") return openSearchEvent(fields, fields.category, readsAddresses);
  // ECS allows a list here.
  const event = Array.isArray(fields.event) ? fields.event[0] : fields.event;
  return typeof event === "string" ? elasticsearchEvent(fields, event) : "foreign";
}

function elasticsearchEvent(fields: Fields, event: string): LogEvent {
  if (event === "authentication_success") return "url";
  if (!ELASTICSEARCH_CHECK.test(event)) return "other";

  const { action, authentication } = fields;
  const isRunAs = event.startsWith("run_as");
  const user = isRunAs ? fields.user : (fields.effectiveUser ?? fields.user);
  const runAs = isRunAs ? (fields.runAs ?? fields.effectiveUser ?? null) : undefined;
  const roles = listOf(fields.roles);
  const indices = listOf(fields.indices);
  if (!isName(user) || !isName(action) || !roles || !indices) return "damaged";
  if (runAs !== undefined && !isName(runAs)) return "damaged";
  if (authentication === "INTERNAL" || INTERNAL_USER.test(user) || !ROLE_ACTION.test(action)) return "other";
  if (CHILD_ACTION.test(action) && !BATCH_ACTION.test(action)) return "other";

  const isGranted = event.endsWith("granted");
  return {
    format: "elasticsearch",
    isGranted,
    user,
    // A user who is granted something without a role, such as a service account, has privileges that we cannot see.
    roles: roles.length > 0 || !isGranted ? roles : undefined,
    usesApiKey: authentication === "API_KEY" || fields.apiKey !== undefined,
    runAs,
    action,
    itemAction: fields.requestType === "BulkItemRequest" ? action : undefined,
    indices: hasIndices(action) ? indices : [],
    resolved: [],
  };
}

function openSearchEvent(fields: Fields, category: string, readsAddresses: boolean): LogEvent {
  const { auditUser: user, action, address, requestType } = fields;
  if (!OPENSEARCH_CHECK.test(category) || action === undefined) return "other";

  const [roles, directRoles] = [listOf(fields.roles), listOf(fields.directRoles)];
  const [indices, resolved] = [listOf(fields.indices), listOf(fields.resolved)];
  if (!isName(user) || !isName(action) || !roles || !directRoles || !indices || !resolved) return "damaged";
  if (!ROLE_ACTION.test(action)) return "other";
  return {
    format: "opensearch",
    isGranted: category === "GRANTED_PRIVILEGES",
    user,
    roles: roles.length > 0 ? roles : undefined,
    directRoles: directRoles.length > 0 ? directRoles : undefined,
    address: readsAddresses && isName(address) ? address : undefined,
    usesApiKey: false,
    action,
    itemAction: action === BULK_SHARD && isName(requestType) ? ITEM_ACTIONS.get(requestType) : undefined,
    indices: hasIndices(action) ? indices : [],
    resolved: hasIndices(action) ? resolved : [],
  };
}

/** Without `resolve_bulk_requests`, OpenSearch logs neither the actions nor the indices of a bulk request's items. */
export function hasUnloggedItems({ format, action, itemAction }: LoggedCheck): boolean {
  return format === "opensearch" && action === BULK_SHARD && itemAction === undefined;
}

/** Some cluster actions list indices too, but no role is checked for them. */
export function hasIndices(action: string): boolean {
  return action.startsWith("indices:");
}

function isName(value: unknown): value is string {
  return typeof value === "string" && value !== "";
}

/** Undefined for a value of the wrong type. Log shippers may turn a list of one into a string. */
function listOf(value: unknown): string[] | undefined {
  const list = typeof value === "string" ? [value] : (value ?? []);
  if (!isStrings(list)) return undefined;
  return list.length < 2 ? list : [...new Set(list)].sort();
}

/** The indices that a report names for a check. OpenSearch logs none for a request on all indices. */
export function shownIndices({ action, indices, resolved }: LoggedCheck): readonly string[] {
  if (indices.length > 0 || resolved.length === 0) return indices;
  return action === AUTO_PUT_MAPPING ? resolved : ["*"];
}

/** Equal for equal checks. The keys' names would only make it longer. */
export function checkKey(check: LoggedCheck): string {
  return JSON.stringify(Object.values(check));
}

// The keys that we read from a log line. Each field lists its keys in order of preference: the server's own key, and
// then the ones that Filebeat moves it to.

import { isObject } from "../../bindings/internal.js";

/** Lines that agree on these are the same check. */
export const CHECK_KEYS = {
  event: ["event.action"],
  user: ["user.name"],
  effectiveUser: ["user.effective.name"],
  roles: ["user.roles", "elasticsearch.audit.user.roles"],
  runAs: ["user.run_as.name", "elasticsearch.audit.user.run_as.name"],
  authentication: ["authentication.type", "elasticsearch.audit.authentication.type"],
  apiKey: ["apikey.name", "elasticsearch.audit.apikey.name"],
  action: ["action", "elasticsearch.audit.action", "audit_request_privilege"],
  requestType: ["request.name", "elasticsearch.audit.request.name", "audit_transport_request_type"],
  indices: ["indices", "elasticsearch.audit.indices", "audit_trace_indices"],
  category: ["audit_category"],
  auditUser: ["audit_request_effective_user"],
  directRoles: ["audit_request_user_roles"],
  resolved: ["audit_trace_resolved_indices"],
  address: ["audit_request_remote_address"],
} as const;

/** These differ from one request to the next. */
export const REQUEST_KEYS = {
  time: ["timestamp", "@timestamp"],
  requestId: ["request.id", "elasticsearch.audit.request.id", "audit_trace_task_parent_id", "audit_trace_task_id"],
  opaqueId: ["opaque_id", "elasticsearch.audit.opaque_id", "audit_transport_headers.X-Opaque-Id"],
  path: ["url.path", "url.original"],
  query: ["url.query"],
} as const;

export type CheckField = keyof typeof CHECK_KEYS;
export type RequestField = keyof typeof REQUEST_KEYS;
export type Fields = Partial<Record<CheckField | RequestField, unknown>>;

export const LIST_FIELDS: readonly CheckField[] = ["roles", "directRoles", "indices", "resolved"];

const KEYS_BY_FIELD = Object.entries({ ...CHECK_KEYS, ...REQUEST_KEYS }) as [keyof Fields, readonly string[]][];
const NO_FIELDS: Fields = Object.fromEntries(KEYS_BY_FIELD.map(([field]) => [field, undefined]));
/** Each key's field, and the keys of that field that come before it. */
const KEYS = new Map(
  KEYS_BY_FIELD.flatMap(([field, keys]) =>
    keys.map((key, at) => [key, { field, preferred: keys.slice(0, at) }] as const),
  ),
);
const PARENT_KEYS = new Set([...KEYS.keys()].flatMap(parentsOf));

/** Reads a parsed line, whose keys may be dotted, nested or both. */
export function fieldsOf(line: Record<string, unknown>): Fields {
  const values = new Map<string, unknown>();
  collect(line, "", values);
  return fieldsFrom(values);
}

export function fieldsFrom(valuesByKey: ReadonlyMap<string, unknown>): Fields {
  // Starting from a copy gives every result the same shape, which makes reading it much faster.
  const fields = { ...NO_FIELDS };
  for (const [key, value] of valuesByKey) {
    const { field, preferred } = KEYS.get(key) ?? {};
    if (field && value != null && !preferred?.some((other) => valuesByKey.get(other) != null)) fields[field] = value;
  }
  return fields;
}

function collect(object: Record<string, unknown>, prefix: string, values: Map<string, unknown>): void {
  for (const name in object) {
    const key = prefix + name;
    const value = object[name];
    if (KEYS.has(key)) values.set(key, value);
    else if (PARENT_KEYS.has(key) && isObject(value)) collect(value, `${key}.`, values);
  }
}

function parentsOf(key: string): string[] {
  return [...key.matchAll(/\./g)].map(({ index }) => key.slice(0, index));
}

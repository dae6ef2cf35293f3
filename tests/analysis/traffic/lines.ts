// Builds audit log lines and small policies. The keys are those of the logs in `tests/vendors/traffic`.

export const SEARCH = "indices:data/read/search";
export const BULK_SHARD = "indices:data/write/bulk[s]";

let requests = 0;

export function elasticsearchEvent(user, roles, action, indices, more = {}) {
  const request = { timestamp: "2026-12-21T05:01:45,509+0000", "request.id": `q${++requests}` };
  return {
    ...request,
    "event.action": "access_granted",
    "user.name": user,
    "user.roles": roles,
    action,
    indices,
    ...more,
  };
}

export function openSearchEvent(user, action, indices, more = {}) {
  return {
    "@timestamp": "2026-12-21T05:01:45.509+00:00",
    audit_trace_task_id: `node:${++requests}`,
    audit_category: "GRANTED_PRIVILEGES",
    audit_request_effective_user: user,
    audit_request_privilege: action,
    audit_trace_indices: indices,
    audit_trace_resolved_indices: indices,
    ...more,
  };
}

export const linesOf = (events) => events.map((event) => `${JSON.stringify(event)}\n`).join("");
export const logOf = (...events) => ({ "audit.json": linesOf(events) });

/** The user `ann` is an internal user with the role `app`. */
export function openSearchPolicy(roles, held = "app") {
  return {
    "roles.yml": `_meta: { type: roles, config_version: 2 }\n${roles}\n`,
    "internal_users.yml": `_meta: { type: internalusers, config_version: 2 }\nann: { opendistro_security_roles: [${held}] }\n`,
  };
}

// Writes the request that the guard forwards.

import type { Grant, Operation } from "../operations/operation.js";
import type { Bytes } from "../request/body.js";
import type { Call } from "../request/call.js";
import { isBlank, words } from "../request/json.js";
import { writeParameters } from "../request/parameters.js";
import { type Parts, writePath } from "../request/path.js";
import { isRestricted } from "../restrictions/restrict-search.js";
import { MOVED_PARAMETERS } from "../restrictions/search-parameters.js";
import type { Outgoing } from "../upstream.js";
import { guardedHeaders } from "./headers.js";

/** The APIs that take `ignore_unavailable` in every supported release. */
const CAN_IGNORE_UNAVAILABLE = words(`
  cat.indices count create_pit delete_by_query field_caps indices.clear_cache indices.flush indices.forcemerge
  indices.get indices.get_alias indices.get_field_mapping indices.get_mapping indices.get_settings indices.put_mapping
  indices.put_settings indices.recovery indices.refresh indices.segments indices.stats indices.validate_query
  open_point_in_time search update_by_query
`);

interface Contents extends Pick<Outgoing, "amend" | "finish"> {
  readonly parts: Parts;
  readonly parameters: Map<string, string>;
  readonly body: string | Bytes;
}

export function parametersToSend(
  { route, parameters: given }: Call,
  operation: Operation,
  grant: Grant,
): Map<string, string> {
  const parameters = new Map(given);
  parameters.delete("scroll_id");
  if (operation.scope && grant.ignoresUnavailable && CAN_IGNORE_UNAVAILABLE.has(route.api)) {
    parameters.set("ignore_unavailable", "true");
  }
  if (isRestricted(grant)) {
    for (const key of MOVED_PARAMETERS) parameters.delete(key);
    // It would tell whether any document has a field, hidden documents included.
    parameters.delete("include_empty_fields");
  }
  return parameters;
}

export function outgoing(call: Call, { parts, parameters, body, amend, finish }: Contents): Outgoing {
  // A response that is read must be JSON, and one that is rewritten must be whole.
  const isRead = amend !== undefined || finish !== undefined;
  if (isRead) parameters.delete("format");
  if (amend) parameters.delete("filter_path");
  const hasBody = typeof body !== "string" || !isBlank(body);
  return {
    // Fetch cannot send a body with GET, and each route that reads one also takes POST.
    method: hasBody && call.method === "GET" ? "POST" : call.method,
    target: writePath(call.route, parts) + writeParameters(parameters),
    headers: guardedHeaders(call.headers, hasBody, isRead),
    body: hasBody ? body : undefined,
    amend,
    finish,
  };
}

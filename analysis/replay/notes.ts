// Says what limits a result that is drawn from a log.

import { BULK_SHARD } from "../audit-log/events.js";
import { quoteList } from "../words.js";
import type { Traffic } from "./traffic.js";
import type { TrafficOptions } from "./types.js";

export function notesOn({ log, policy }: Traffic, { catalog }: TrafficOptions): string[] {
  const notes: string[] = [];
  const defined = new Set(policy.model.roles.map(({ name }) => name));
  const undefinedRoles = log.checks.flatMap(({ roles = [] }) => roles.filter((role) => !defined.has(role)));
  if (undefinedRoles.length > 0) {
    notes.push(
      `the log lists roles that the policy does not define, so they grant nothing: ${quoteList(undefinedRoles)}`,
    );
  }
  if (log.checks.some(({ action, indices }) => action === BULK_SHARD && indices.length === 0)) {
    notes.push("the log does not name the indices of bulk requests; set `resolve_bulk_requests: true` in `audit.yml`");
  }
  if (catalog == null)
    notes.push("there is no catalog, so only the aliases and data streams that the log shows are known");
  return notes;
}

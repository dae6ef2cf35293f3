// Says what limits a result that is drawn from a log.

import { hasUnloggedItems } from "../audit-log/events.js";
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
  if (log.checks.some((check) => check.isGranted && hasUnloggedItems(check))) {
    notes.push("the log does not name the indices of bulk requests; set `resolve_bulk_requests: true` in `audit.yml`");
  }
  if (catalog == null) {
    const risk =
      policy.model.switches.aliases === "by-name" ? "" : ", and a grant on any other alias may be overlooked";
    notes.push(`without a catalog, only the aliases and data streams that the log shows are known${risk}`);
  }
  return notes;
}

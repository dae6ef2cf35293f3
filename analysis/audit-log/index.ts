// Reads an audit log from files or from a cluster.

import { isObject } from "../../bindings/internal.js";
import { readIndex } from "./cluster/read-index.js";
import { AuditLogError } from "./error.js";
import { readFiles } from "./lines/read-files.js";
import type { AuditLog, LogFiles, LogIndex, ReadOptions } from "./types.js";

/** Throws an `AuditLogError` if the log has no check, because an empty report would look like good news. */
export async function readAuditLog(logs: LogFiles | LogIndex, options: ReadOptions): Promise<AuditLog> {
  checkArguments(logs, options);
  const log = isLogIndex(logs) ? await readIndex(logs, options) : await readFiles(logs, options);
  if (log.checks.length > 0) return log;
  if (log.summary.outside_period > 0) {
    throw new AuditLogError("the log has no check in the selected period", "select a longer period");
  }
  throw new AuditLogError(
    "the log records no grants and no refusals",
    `${HOW_TO_LOG.elasticsearch}; ${HOW_TO_LOG.opensearch}`,
  );
}

export const HOW_TO_LOG = {
  elasticsearch:
    "on Elasticsearch, keep `access_granted` in `xpack.security.audit.logfile.events.include`, and out of `events.exclude`",
  opensearch:
    "on OpenSearch or Search Guard, remove `GRANTED_PRIVILEGES` from `disabled_transport_categories` and " +
    "`disabled_rest_categories` in the audit settings, and set `resolve_bulk_requests: true`",
};

function isLogIndex(logs: LogFiles | LogIndex): logs is LogIndex {
  return typeof logs.request === "function";
}

/** Callers in JavaScript get no help from the types. */
function checkArguments(logs: unknown, { since, until }: ReadOptions): void {
  if (!isObject(logs) || Symbol.iterator in logs || Symbol.asyncIterator in logs) {
    throw new TypeError("`logs` must be an object from file names to their contents, or `{ index, request }`");
  }
  for (const [name, time] of Object.entries({ since, until })) {
    if (time !== undefined && Number.isNaN(time.getTime?.() ?? Number.NaN)) {
      throw new TypeError(`\`${name}\` must be a valid Date`);
    }
  }
}

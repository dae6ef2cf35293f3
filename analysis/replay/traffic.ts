// Brings a policy and a log together, for `replay` and `tighten`.

import type { Model } from "../../compiler/internal.js";
import { AuditLogError } from "../audit-log/error.js";
import { readAuditLog } from "../audit-log/index.js";
import type { AuditLog, LogFiles, LogIndex } from "../audit-log/types.js";
import { type KnownIndices, knownIndices } from "./known-indices.js";
import { Requirements } from "./requirements.js";
import { mapsByAddress, TrafficPolicy } from "./traffic-policy.js";
import type { TrafficOptions } from "./types.js";

export interface Traffic {
  readonly log: AuditLog;
  readonly policy: TrafficPolicy;
  readonly indices: KnownIndices;
  readonly requirements: Requirements;
}

const SERVER_NAMES = { elasticsearch: "Elasticsearch", opensearch: "OpenSearch or Search Guard" };

export async function readTraffic(model: Model, logs: LogFiles | LogIndex, options: TrafficOptions): Promise<Traffic> {
  // Reading a log can take minutes, so a mistake in the users or the catalog should show first.
  const policy = new TrafficPolicy(model, options.catalog, options.users);

  const { since, until, onProgress } = options;
  const log = await readAuditLog(logs, { since, until, onProgress, readsAddresses: mapsByAddress(model) });
  checkFormat(log, model);
  const indices = knownIndices(options.catalog, log.checks);
  policy.setCatalog(indices.body);
  return {
    log,
    policy,
    indices,
    requirements: new Requirements(model.switches, indices.catalog, log),
  };
}

function checkFormat({ checks }: AuditLog, { dialect }: Model): void {
  const other = checks.find(({ format }) => (format === "elasticsearch") !== (dialect === "elasticsearch"));
  if (other === undefined) return;
  const message = `the log has lines from ${SERVER_NAMES[other.format]}, but the policy's dialect is \`${dialect}\``;
  throw new AuditLogError(message, "give the log of the cluster that this policy is for");
}

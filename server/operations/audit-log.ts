// Writes an audit log in the format of the policy's own server, so that `replay`, `tighten` and log shippers can read it.

import { randomBytes } from "node:crypto";
import { openSync, writeFileSync } from "node:fs";
import type { Dialect } from "../../bindings/index.js";
import type { AuditEvent, AuditResponseEvent } from "../../gateway/index.js";
import { messageOf, SettingsError } from "../settings.js";

type Check = AuditEvent["decisions"][number];
type Line = Record<string, unknown>;

/** Elasticsearch checks these on an index only as the items of a bulk request, and logs them so. */
const ITEM_ACTION = /^indices:data\/write\/(?:index:op_type\/\w+|update|delete)$/;

export class AuditLog {
  readonly #write: (text: string) => void;
  readonly #prefix = randomBytes(9).toString("base64url");
  #count = 0;
  /** Both events of one request have the same list of decisions. */
  readonly #ids = new WeakMap<object, string>();

  /** `-` is standard output. */
  constructor(path: string) {
    this.#write = path === "-" ? writeToStandardOutput : appenderTo(path);
  }

  /** One line for each check, before the request is forwarded. It throws if they cannot be written. */
  checks(event: AuditEvent, dialect: Dialect): void {
    const toLine = dialect === "elasticsearch" ? elasticsearchLine : openSearchLine;
    const common = this.#common(event);
    const lines = event.decisions
      .filter(({ decision }) => decision.error === undefined)
      .map((check) => ({ ...common, ...toLine(check, event) }));
    if (lines.length > 0) this.#write(lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
  }

  response(event: AuditResponseEvent): void {
    const { method, path, user, outcome, status, reason, durationMs } = event;
    const line = {
      ...this.#common(event),
      "event.action": "response",
      "user.name": user?.username ?? user?.dn,
      "request.method": method,
      "url.path": path,
      outcome,
      status,
      reason,
      duration_ms: Math.round(durationMs * 1000) / 1000,
    };
    this.#write(`${JSON.stringify(line)}\n`);
  }

  #common({ decisions, opaqueId }: AuditEvent): Line {
    const id = this.#ids.get(decisions) ?? `${this.#prefix}-${++this.#count}`;
    this.#ids.set(decisions, id);
    return { "@timestamp": new Date().toISOString(), "request.id": id, opaque_id: opaqueId };
  }
}

function elasticsearchLine({ question, decision }: Check, { user }: AuditEvent): Line {
  const { action = "", indices, expression } = question;
  const resolved = indices ?? decision.indices;
  return {
    "event.action": decision.allowed ? "access_granted" : "access_denied",
    "user.name": user?.username,
    "user.roles": decision.roles,
    action,
    "request.name": indices !== undefined && ITEM_ACTION.test(action) ? "BulkItemRequest" : undefined,
    indices: resolved?.length ? resolved : expression?.split(","),
  };
}

function openSearchLine({ question, decision }: Check, { user }: AuditEvent): Line {
  return {
    audit_category: decision.allowed ? "GRANTED_PRIVILEGES" : "MISSING_PRIVILEGES",
    audit_request_effective_user: user?.username ?? user?.dn,
    audit_request_remote_address: user?.ip,
    "user.roles": decision.roles,
    audit_request_privilege: question.action,
    audit_trace_indices: question.indices ?? question.expression?.split(","),
    audit_trace_resolved_indices: decision.access && Object.keys(decision.access),
  };
}

/** Each request is one append, so the lines of several workers do not mix. */
function appenderTo(path: string): (text: string) => void {
  try {
    const descriptor = openSync(path, "a", 0o600);
    return (text) => writeFileSync(descriptor, text);
  } catch (error) {
    throw new SettingsError(`cannot open the audit log: ${messageOf(error)}`);
  }
}

function writeToStandardOutput(text: string): void {
  if (process.stdout.errored) throw process.stdout.errored;
  process.stdout.write(text);
}

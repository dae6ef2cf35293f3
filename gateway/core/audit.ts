// Builds the events that the host's two audit hooks get.

import type { Policy, User } from "../../bindings/index.js";
import type { Context } from "../context.js";
import { Refusal } from "../refusals/refusal.js";
import type { RequestHead } from "../request/call.js";
import { headerOf } from "../request/headers.js";
import { pathOf } from "../request/target.js";
import type { AuditEvent } from "../types.js";
import type { Outgoing } from "../upstream.js";
import type { Reply } from "./exchange.js";

/** What is known of a request so far. */
export interface Trail {
  policy?: Policy;
  user?: User;
  context?: Context;
  /** Why the request is forwarded without being fully checked, or is answered by the gateway itself. */
  reason?: string;
}

/** The request to forward, the gateway's own answer, or a refusal. */
export type Verdict = Outgoing | OwnReply | Refusal;

/** An answer for which the cluster is not asked. */
export interface OwnReply extends Reply {
  readonly outcome: "refused" | "answered";
  readonly reason?: string;
}

export function auditEvent(request: RequestHead, { user, context, reason }: Trail, verdict: Verdict): AuditEvent {
  const opaqueId = headerOf(request.headers, "x-opaque-id");
  const about = {
    method: request.method,
    path: pathOf(request.target),
    user,
    opaqueId,
    decisions: context?.decisions ?? [],
  };
  if (verdict instanceof Refusal) {
    return { ...about, outcome: "refused", status: verdict.status, reason: reasonWithCause(verdict) };
  }
  if ("outcome" in verdict)
    return { ...about, outcome: verdict.outcome, status: verdict.status, reason: verdict.reason };
  return { ...about, outcome: "forwarded", reason };
}

/** The cause is for the audit alone, since it may name the host's or the cluster's details. */
export function reasonWithCause({ message, cause }: Error): string {
  if (!(cause instanceof Error)) return message;
  // `fetch` keeps the network's error one level further down.
  return `${message}: ${cause.message}${cause.cause instanceof Error ? `: ${cause.cause.message}` : ""}`;
}

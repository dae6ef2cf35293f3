// The gateway's own responses, shaped like the cluster's so that the official clients raise their usual errors.

import type { Dialect } from "../../bindings/index.js";
import type { Reply } from "../core/exchange.js";
import type { HeaderMap } from "../request/headers.js";
import type { Refusal } from "./refusal.js";

const CHALLENGE = { "www-authenticate": 'Basic realm="security", charset="UTF-8"' };

export function jsonReply(status: number, body: string | null, dialect: Dialect | undefined): Reply {
  const headers: HeaderMap = { "content-type": "application/json", "x-content-type-options": "nosniff" };
  // Elastic's clients refuse a server without it.
  if (dialect === "elasticsearch") headers["x-elastic-product"] = "Elasticsearch";
  return { status, headers, body };
}

export function refusalReply(refusal: Refusal, method: string, dialect: Dialect | undefined): Reply {
  const { status, type, message: reason } = refusal;
  const hasBody = method !== "HEAD";
  if (status === 401 && dialect !== "elasticsearch") {
    const headers = { ...CHALLENGE, "content-type": "text/plain;charset=UTF-8" };
    return { status, headers, body: hasBody ? "Unauthorized" : null };
  }
  const error = { root_cause: [{ type, reason }], type, reason };
  const reply = jsonReply(status, hasBody ? JSON.stringify({ error, status }) : null, dialect);
  return status === 401 ? { ...reply, headers: { ...reply.headers, ...CHALLENGE } } : reply;
}

// The gateway's own responses, shaped as the cluster's so that the official clients raise their usual errors.

import type { Dialect } from "../../bindings/index.js";
import type { Refusal } from "./refusal.js";

export function jsonResponse(status: number, body: string | null, dialect: Dialect | undefined): Response {
  const headers = new Headers({ "content-type": "application/json", "x-content-type-options": "nosniff" });
  // Elastic's clients refuse a server without it.
  if (dialect === "elasticsearch") headers.set("x-elastic-product", "Elasticsearch");
  return new Response(body, { status, headers });
}

export function refusalResponse(refusal: Refusal, method: string, dialect: Dialect | undefined): Response {
  const { status, type, message: reason } = refusal;
  const error = { root_cause: [{ type, reason }], type, reason };
  const response = jsonResponse(status, method === "HEAD" ? null : JSON.stringify({ error, status }), dialect);
  if (status !== 401) return response;

  const challenge = { "www-authenticate": 'Basic realm="security", charset="UTF-8"' };
  if (dialect !== "elasticsearch")
    return new Response(method === "HEAD" ? null : "Unauthorized", { status, headers: challenge });
  response.headers.set("www-authenticate", challenge["www-authenticate"]);
  return response;
}

// The admin port: health, readiness, metrics, and decisions for programs in other languages. It has no login.

import type { IncomingMessage, RequestListener } from "node:http";
import type { DecisionRequest, Policy } from "../../bindings/index.js";
import { Refusal, type Reply } from "../../gateway/internal.js";
import { sendReply } from "../http/exchange.js";
import { BodyBudget, RequestBody } from "../http/request-body.js";
import { messageOf } from "../settings.js";

const MAX_REQUEST_BYTES = 2 ** 20;

export interface AdminSources {
  isReady(): boolean;
  metrics(): Promise<string>;
  /** Throws if there is none that can be relied on. */
  policy(): Policy;
  parseRequest(text: string): unknown;
}

export function adminListener(sources: AdminSources): RequestListener {
  const budget = new BodyBudget();
  const health = (): Reply => json(200, { status: "ok" });
  const readiness = (): Reply =>
    sources.isReady() ? json(200, { status: "ready" }) : json(503, { status: "not ready" });
  const routes = new Map<string, (request: IncomingMessage) => Reply | Promise<Reply>>([
    ["GET /healthz", health],
    ["GET /readyz", readiness],
    [
      "GET /metrics",
      async () => ({
        status: 200,
        headers: { "content-type": "text/plain; version=0.0.4; charset=utf-8" },
        body: await sources.metrics(),
      }),
    ],
    ["POST /v1/decide", (request) => decide(new RequestBody(request, budget), sources)],
  ]);

  return async (request, response) => {
    const method = request.method === "HEAD" ? "GET" : request.method;
    const route = routes.get(`${method} ${request.url?.split("?")[0]}`);
    let reply: Reply;
    try {
      reply = route
        ? await route(request)
        : refusal(404, "unknown-route", `this port has ${[...routes.keys()].join(", ")}`);
    } catch (error) {
      reply = refusal(error instanceof Refusal ? error.status : 503, "failed", messageOf(error));
    }
    sendReply(reply, request, response);
  };
}

async function decide(body: RequestBody, sources: AdminSources): Promise<Reply> {
  const bytes = await body.read(MAX_REQUEST_BYTES).finally(() => body.release());
  if (bytes === undefined) return refusal(413, "limit", `the request is longer than ${MAX_REQUEST_BYTES} bytes`);
  let request: unknown;
  try {
    request = sources.parseRequest(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch (error) {
    return refusal(400, "bad-request", messageOf(error));
  }
  const decision = sources.policy().decide(request as DecisionRequest);
  return json(decision.error?.code === "bad-request" ? 400 : 200, decision);
}

/** In the form of a decision, so that a caller who reads only `allowed` is safe. */
function refusal(status: number, code: string, message: string): Reply {
  return json(status, { allowed: false, error: { code, message } });
}

function json(status: number, value: unknown): Reply {
  const headers = { "content-type": "application/json", "x-content-type-options": "nosniff" };
  return { status, headers, body: `${JSON.stringify(value)}\n` };
}

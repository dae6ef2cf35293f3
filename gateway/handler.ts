// The Fetch handler: authenticate, read, judge, audit, forward.

import { type Policy, RolecastError, type User } from "../bindings/index.js";
import { Context } from "./context.js";
import { guard } from "./guard/guard.js";
import { CursorSigner } from "./guard/signed-cursors.js";
import { readOperation } from "./operations/index.js";
import { checkOptions } from "./options.js";
import { passOn } from "./precheck/pass-on.js";
import { precheck } from "./precheck/precheck.js";
import { DEFAULT_MAX_BODY_BYTES } from "./refusals/limits.js";
import { failure, quoted, Refusal } from "./refusals/refusal.js";
import { refusalResponse } from "./refusals/responses.js";
import { receive } from "./request/body.js";
import { demandBodyArrived, readCall } from "./request/call.js";
import type { AuditEvent, GatewayOptions } from "./types.js";
import { type Outgoing, Upstream } from "./upstream.js";

/** What is known of a request so far, for the audit. */
interface Trail {
  policy?: Policy;
  user?: User;
  context?: Context;
  /** Why a request is forwarded without a verdict. */
  skipReason?: string;
}

/**
 * A handler for Workers, Hono, Bun or Deno. It never throws. Bad options throw a `RolecastError` here.
 * @example export default { fetch: createGateway({ mode: "guard", policy, upstream, authenticate }) };
 */
export function createGateway(options: GatewayOptions): (request: Request) => Promise<Response> {
  checkOptions(options);
  const gateway = new Gateway(options);
  return (request) => gateway.handle(request);
}

class Gateway {
  readonly #options: GatewayOptions;
  readonly #upstream: Upstream;
  readonly #signer: CursorSigner | undefined;
  readonly #maxBytes: number;

  constructor(options: GatewayOptions) {
    this.#options = { ...options };
    this.#upstream = new Upstream(options);
    this.#signer = options.secret === undefined ? undefined : new CursorSigner(options.secret);
    this.#maxBytes = options.maxBodyBytes ?? DEFAULT_MAX_BODY_BYTES;
  }

  async handle(request: Request): Promise<Response> {
    const trail: Trail = {};
    try {
      const verdict = await this.#judge(request, trail).catch(asRefusal);
      await this.#audit(request, trail, verdict);
      if (verdict instanceof Refusal) throw verdict;
      return verdict instanceof Response ? verdict : await this.#forward(verdict, request.signal);
    } catch (error) {
      return refusalResponse(asRefusal(error), request.method, trail.policy?.dialect);
    }
  }

  async #judge(request: Request, trail: Trail): Promise<Outgoing | Response> {
    const { policy: source, authenticate, mode } = this.#options;
    const load = (): Policy | Promise<Policy> => (typeof source === "function" ? source() : source);
    trail.policy = await callHost(load, 503, "the gateway has no policy");
    trail.user = (await callHost(() => authenticate(request), 500, "authentication failed")) ?? undefined;
    if (trail.user !== undefined) trail.context = new Context(trail.policy, trail.user);
    demandBodyArrived(request);
    return mode === "guard" ? this.#guard(request, trail.context) : this.#precheck(request, trail.policy, trail);
  }

  async #guard(request: Request, context: Context | undefined): Promise<Outgoing | Response> {
    if (!context) {
      const reason = `missing authentication credentials for REST request ${quoted(new URL(request.url).pathname)}`;
      throw new Refusal("unauthenticated", 401, "security_exception", reason);
    }
    const received = await receive(request.body, this.#maxBytes);
    const call = await readCall(request, received, context.policy.dialect, this.#maxBytes);
    return guard(call, request.headers, readOperation(call), context, this.#signer);
  }

  async #precheck(request: Request, { dialect }: Policy, trail: Trail): Promise<Outgoing> {
    const received = await receive(request.body, this.#maxBytes);
    try {
      if (!trail.context) trail.skipReason = "the user is not known to the gateway";
      else precheck(readOperation(await readCall(request, received, dialect, this.#maxBytes)), trail.context);
    } catch (error) {
      if (!(error instanceof RolecastError) || error.code === "denied") throw error;
      trail.skipReason = error.message;
    }
    return passOn(request, received, dialect);
  }

  async #audit(
    request: Request,
    { user, context, skipReason }: Trail,
    verdict: Outgoing | Response | Refusal,
  ): Promise<void> {
    const { audit } = this.#options;
    if (!audit) return;
    const about = {
      method: request.method,
      path: new URL(request.url).pathname,
      user,
      decisions: context?.decisions ?? [],
    };
    let event: AuditEvent = { ...about, outcome: "forwarded", reason: skipReason };
    if (verdict instanceof Refusal)
      event = { ...about, outcome: "refused", status: verdict.status, reason: explain(verdict) };
    if (verdict instanceof Response)
      event = { ...about, outcome: "refused", status: 200, reason: "each item is refused" };
    await callHost(() => audit(event), 500, "the request could not be audited");
  }

  async #forward(outgoing: Outgoing, signal: AbortSignal): Promise<Response> {
    const response = await this.#upstream.send(outgoing, signal);
    if (response.status !== 401 || this.#options.mode !== "guard") return response;
    await response.body?.cancel();
    throw failure(502, "the cluster refused the gateway's own credentials");
  }
}

/** What the host's code throws is for the audit, not for the caller. */
async function callHost<T>(work: () => T | Promise<T>, status: number, message: string): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    throw Object.assign(failure(status, message), { cause });
  }
}

function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof RolecastError) return new Refusal(error.code, 403, "security_exception", error.message);
  return Object.assign(failure(500, "the gateway failed"), { cause: error });
}

function explain({ message, cause }: Refusal): string {
  return cause instanceof Error ? `${message}: ${cause.message}` : message;
}

// The steps of every request, on any host: authenticate, read, check, audit, forward.

import { type Policy, RolecastError } from "../../bindings/index.js";
import { Context } from "../context.js";
import { guard } from "../guard/guard.js";
import { CursorSigner } from "../guard/signed-cursors.js";
import { readOperation } from "../operations/index.js";
import { upstreamHeadersOf } from "../options.js";
import { passOn } from "../precheck/pass-on.js";
import { precheck } from "../precheck/precheck.js";
import { DEFAULT_MAX_BODY_BYTES } from "../refusals/limits.js";
import { failure, quoted, Refusal } from "../refusals/refusal.js";
import { refusalReply } from "../refusals/responses.js";
import { type Bytes, bodyTooLong, decompress } from "../request/body.js";
import { type Call, readCall } from "../request/call.js";
import { headerOf } from "../request/headers.js";
import { demandNotShortened, demandStableTarget, pathOf } from "../request/target.js";
import type { AuditEvent, CoreOptions } from "../types.js";
import { type Outgoing, Upstream } from "../upstream.js";
import { auditEvent, type OwnReply, reasonWithCause, type Trail, type Verdict } from "./audit.js";
import type { Exchange, Reply } from "./exchange.js";
import { withSendableBody } from "./get-with-body.js";

export class GatewayCore {
  readonly #options: CoreOptions;
  readonly #upstream: Upstream;
  readonly #signer: CursorSigner | undefined;
  readonly #maxBodyBytes: number;
  readonly #allowsPipeline: (name: string) => boolean;

  /** The options must have passed `checkCoreOptions`. */
  constructor(options: CoreOptions) {
    this.#options = { ...options };
    this.#upstream = new Upstream(options.mode === "guard", upstreamHeadersOf(options));
    this.#signer = options.secret === undefined ? undefined : new CursorSigner(options.secret);
    this.#maxBodyBytes = options.maxBodyBytes ?? DEFAULT_MAX_BODY_BYTES;
    const pipelines = new Set(options.pipelines);
    // In `precheck` mode a pipeline runs with the caller's own privileges.
    this.#allowsPipeline = (name) => options.mode === "precheck" || pipelines.has(name);
  }

  /** Never throws. */
  async handle<Stream>(exchange: Exchange<Stream>): Promise<Reply<Stream>> {
    const { audit, auditResponse } = this.#options;
    const start = auditResponse ? performance.now() : 0;
    const trail: Trail = {};
    let verdict: Verdict;
    try {
      verdict = await this.#decide(exchange, trail);
    } catch (error) {
      verdict = asRefusal(error);
    }

    let event = audit || auditResponse ? auditEvent(exchange, trail, verdict) : undefined;
    if (audit && event) {
      try {
        await audit(event);
      } catch (cause) {
        verdict = failure(500, "the request could not be audited", cause);
        event = auditEvent(exchange, trail, verdict);
      }
    }

    let reply: Reply<Stream>;
    try {
      if (verdict instanceof Refusal) reply = refusalReply(verdict, exchange.method, trail.policy?.dialect);
      else reply = "outcome" in verdict ? verdict : await this.#upstream.send(verdict, exchange);
    } catch (error) {
      const refusal = asRefusal(error);
      reply = refusalReply(refusal, exchange.method, trail.policy?.dialect);
      event &&= { ...event, reason: reasonWithCause(refusal) };
    }
    if (auditResponse && event) await this.#auditResponse(event, reply.status, performance.now() - start);
    return reply;
  }

  async #decide(exchange: Exchange<unknown>, trail: Trail): Promise<Outgoing | OwnReply> {
    const { policy: source, mode } = this.#options;
    let policy: Policy;
    try {
      policy = typeof source === "function" ? await source() : source;
    } catch (cause) {
      throw failure(503, "the gateway has no policy", cause);
    }
    trail.policy = policy;
    try {
      trail.user = (await exchange.authenticate()) ?? undefined;
    } catch (cause) {
      throw failure(500, "authentication failed", cause);
    }
    if (trail.user !== undefined) trail.context = new Context(policy, trail.user, this.#options.mappings);

    const { method, target, usesFetch } = exchange;
    if (mode === "guard" && !trail.context) throw unauthenticated(pathOf(target));
    demandStableTarget(target);
    if (usesFetch) demandNotShortened(method, pathOf(target), policy.dialect);

    const body = await exchange.readBody(this.#maxBodyBytes);
    const verdict =
      mode === "guard" && trail.context
        ? await this.#guard(exchange, body, trail.context)
        : await this.#precheck(exchange, body, trail);
    return usesFetch && "target" in verdict ? withSendableBody(verdict, policy.dialect) : verdict;
  }

  async #guard(exchange: Exchange<unknown>, body: Bytes | undefined, context: Context): Promise<Outgoing | OwnReply> {
    const call = await this.#readCall(exchange, body, context);
    return guard(call, readOperation(call), context, this.#signer, (request) => this.#upstream.ask(request, exchange));
  }

  async #precheck(exchange: Exchange<unknown>, body: Bytes | undefined, trail: Trail): Promise<Outgoing> {
    const { context } = trail;
    try {
      if (context) precheck(readOperation(await this.#readCall(exchange, body, context)), context);
      else trail.reason = "the user is not known to the gateway";
    } catch (error) {
      if (!(error instanceof RolecastError) || error.code === "denied") throw error;
      trail.reason = error.message;
    }
    return passOn(exchange, body, exchange.clientAddress() ?? trail.user?.ip);
  }

  #readCall(exchange: Exchange<unknown>, body: Bytes | undefined, { policy }: Context): Call | Promise<Call> {
    const maxBodyBytes = this.#maxBodyBytes;
    if (body === undefined) bodyTooLong(maxBodyBytes);
    const settings = { dialect: policy.dialect, maxBodyBytes, allowsPipeline: this.#allowsPipeline };
    const encoding = headerOf(exchange.headers, "content-encoding");
    if (encoding === undefined) return readCall(exchange, body, settings);
    return decompress(body, encoding, maxBodyBytes).then((plain) => readCall(exchange, plain, settings));
  }

  async #auditResponse(event: AuditEvent, status: number, durationMs: number): Promise<void> {
    try {
      await this.#options.auditResponse?.({ ...event, status, durationMs });
    } catch {
      // The cluster may have done the work by now. An error in place of its answer would make the client repeat a write.
    }
  }
}

function unauthenticated(path: string): Refusal {
  const reason = `missing authentication credentials for REST request ${quoted(path)}`;
  return new Refusal("unauthenticated", 401, "security_exception", reason);
}

function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof RolecastError) return new Refusal(error.code, 403, "security_exception", error.message);
  return failure(500, "the gateway failed", error);
}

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
import { type CallSettings, readCall } from "../request/call.js";
import { headerOf } from "../request/headers.js";
import { demandNotShortened, demandStableTarget, pathOf } from "../request/target.js";
import type { AuditEvent, CoreOptions } from "../types.js";
import { type Outgoing, Upstream } from "../upstream.js";
import { answerAboutCaller } from "./about-caller.js";
import { forwardForAdministrator, hasPlainCursors, isAdministrator } from "./administrator.js";
import { auditEvent, type OwnReply, reasonWithCause, type Trail, type Verdict } from "./audit.js";
import type { Exchange, Reply } from "./exchange.js";
import { withSendableBody } from "./get-with-body.js";

export class GatewayCore {
  readonly #options: CoreOptions;
  readonly #upstream: Upstream;
  readonly #signer: CursorSigner | undefined;
  readonly #maxBodyBytes: number;
  readonly #pipelines: ReadonlySet<string>;

  /** The options must have passed `checkCoreOptions`. */
  constructor(options: CoreOptions) {
    this.#options = { ...options };
    this.#upstream = new Upstream(options.mode === "guard", upstreamHeadersOf(options));
    this.#signer = options.secret === undefined ? undefined : new CursorSigner(options.secret);
    this.#maxBodyBytes = options.maxBodyBytes ?? DEFAULT_MAX_BODY_BYTES;
    this.#pipelines = new Set(options.pipelines);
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
        ? await this.#guard(exchange, body, trail.context, trail)
        : await this.#precheck(exchange, body, trail);
    return usesFetch && "target" in verdict ? withSendableBody(verdict, policy.dialect) : verdict;
  }

  async #guard(
    exchange: Exchange<unknown>,
    body: Bytes | undefined,
    context: Context,
    trail: Trail,
  ): Promise<Outgoing | OwnReply> {
    if (body === undefined) bodyTooLong(this.#maxBodyBytes);
    let plain: Bytes | undefined;
    const forwardAsItCame = (): Outgoing | undefined => {
      const text = plain && new TextDecoder().decode(plain);
      const outgoing = forwardForAdministrator(exchange, body, text, context);
      if (outgoing) trail.reason = "the policy allows this user everything";
      return outgoing;
    };
    try {
      plain = await this.#decompress(exchange, body);
      const call = readCall(exchange, plain, this.#settingsFor(context));
      if (call.route.reader === "aboutCaller") return answerAboutCaller(call, context);
      const operation = readOperation(call);
      const outgoing = hasPlainCursors(operation) && isAdministrator(context) && forwardAsItCame();
      if (outgoing) return outgoing;
      return await guard(call, operation, context, this.#signer, (request) => this.#upstream.ask(request, exchange));
    } catch (error) {
      const isUnsupported = error instanceof Refusal && error.code === "unsupported";
      const outgoing = isUnsupported && isAdministrator(context) && forwardAsItCame();
      if (outgoing) return outgoing;
      throw error;
    }
  }

  async #precheck(exchange: Exchange<unknown>, body: Bytes | undefined, trail: Trail): Promise<Outgoing> {
    const { context } = trail;
    try {
      if (context) {
        const plain = await this.#decompress(exchange, body ?? bodyTooLong(this.#maxBodyBytes));
        precheck(readCall(exchange, plain, this.#settingsFor(context)), context);
      } else {
        trail.reason = "the user is not known to the gateway";
      }
    } catch (error) {
      if (!(error instanceof RolecastError) || error.code === "denied") throw error;
      trail.reason = error.message;
    }
    return passOn(exchange, body, exchange.clientAddress() ?? trail.user?.ip);
  }

  #decompress({ headers }: Exchange<unknown>, body: Bytes): Bytes | Promise<Bytes> {
    const encoding = headerOf(headers, "content-encoding");
    return encoding === undefined ? body : decompress(body, encoding, this.#maxBodyBytes);
  }

  #settingsFor(context: Context): CallSettings {
    // In `precheck` mode a pipeline runs with the caller's own privileges.
    let allowsAll = this.#options.mode === "precheck" ? true : undefined;
    const allowsPipeline = (name: string): boolean => {
      if (this.#pipelines.has(name)) return true;
      allowsAll ??= isAdministrator(context);
      return allowsAll;
    };
    return { dialect: context.policy.dialect, maxBodyBytes: this.#maxBodyBytes, allowsPipeline };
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

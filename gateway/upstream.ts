// Sends a request to the cluster, and turns its response into the caller's.

import type { ClusterRequest, ClusterResponse, Exchange, Reply } from "./core/exchange.js";
import { failure, Refusal } from "./refusals/refusal.js";
import { endToEndHeaders, type HeaderMap, headerOf } from "./request/headers.js";

export interface Outgoing extends ClusterRequest {
  /** Without it the response is streamed. */
  readonly amend?: Amend;
  /** Runs after `amend`, on a response of any status. */
  finish?(answer: Answer): Answer | Promise<Answer>;
}

/** A whole response. */
export interface Answer {
  readonly status: number;
  readonly text: string;
}

/** Asks the cluster with the gateway's own login, on the way to a verdict. Throws a refusal if there is no answer. */
export type AskCluster = (request: ClusterRequest) => Promise<Answer>;

/** Rewrites a response of JSON. */
export type Amend = (response: string) => string | Promise<string>;

/** Response headers that may hold a session or a token, or invite the caller to connect somewhere else. */
const PRIVATE_HEADER = /cookie|auth|token|session|secret|jwt|api-?key|^(alt-svc|content-location|link|refresh)$/;

export class Upstream {
  /** The cluster answers the gateway's own login, and not the caller's. */
  readonly #isOwnLogin: boolean;
  readonly #headers: HeaderMap;

  constructor(isOwnLogin: boolean, headers: HeaderMap) {
    this.#isOwnLogin = isOwnLogin;
    this.#headers = headers;
  }

  /** Throws a refusal if there is no usable response. */
  async send<Stream>(outgoing: Outgoing, exchange: Exchange<Stream>): Promise<Reply<Stream>> {
    const { method, target, body, streamsBody, amend, finish } = outgoing;
    // A response may have to be rewritten, and `fetch` would decompress it anyway.
    const headers = { ...outgoing.headers, "accept-encoding": "identity", ...this.#headers };
    try {
      const response = await exchange.send({ method, target, headers, body, streamsBody });
      const reply = this.#withoutBody(response);
      if (reply) return reply;
      const { status } = response;
      const answered = this.#headersFor(response);
      if (!amend && !finish) return { status, headers: answered, body: response.stream() };

      delete answered["content-length"];
      const answer = await rewritten({ status, text: await response.text() }, outgoing);
      const hasBody = answer.text !== "" && exchange.method !== "HEAD";
      return { status: answer.status, headers: answered, body: hasBody ? answer.text : null };
    } catch (cause) {
      // The error's own message may name the cluster's address, so only the audit gets it.
      if (cause instanceof Refusal) throw cause;
      throw failure(502, "the cluster could not be reached, or its answer was damaged", cause);
    }
  }

  async ask(request: ClusterRequest, exchange: Exchange<unknown>): Promise<Answer> {
    let answer: Answer | undefined;
    const finish = (given: Answer): Answer => {
      answer = given;
      return given;
    };
    const { status } = await this.send({ ...request, finish }, exchange);
    if (!answer) throw failure(502, `the cluster answered the gateway's own request with the status ${status}`);
    return answer;
  }

  /** The body of a challenge or a redirect is about the login that the cluster saw, so it is not for the caller. */
  #withoutBody(response: ClusterResponse<unknown>): Reply | undefined {
    const { status } = response;
    const isRedirect = status >= 300 && status < 400;
    if (!this.#isOwnLogin || !(isRedirect || status === 401)) return undefined;
    response.discard();
    if (!isRedirect) throw failure(502, "the cluster refused the gateway's own credentials");
    const { location } = this.#headersFor(response);
    return { status, headers: location === undefined ? {} : { location }, body: null };
  }

  #headersFor({ base, headers: given }: ClusterResponse<unknown>): HeaderMap {
    const headers = endToEndHeaders(given);
    for (const name of Object.keys(headers)) {
      const isEchoed = Object.hasOwn(this.#headers, name) && this.#headers[name] === headers[name];
      if (this.#isOwnLogin && (PRIVATE_HEADER.test(name) || (isEchoed && name !== "content-type")))
        delete headers[name];
    }
    const location = headerOf(headers, "location");
    if (location !== undefined) {
      const shown = this.#locationFor(location, base);
      if (shown === undefined) delete headers.location;
      else headers.location = shown;
    }
    return headers;
  }

  /** A place on the cluster becomes a path on the gateway. Any other is shown only to the login that it was made for. */
  #locationFor(location: string, base: string): string | undefined {
    // The cluster names a new document by a path, which needs no change.
    if (/^\/[^/\\]/.test(location)) return location;
    const url = URL.canParse(location, `${base}/`) ? new URL(location, `${base}/`) : undefined;
    if (url === undefined || url.host !== new URL(base).host) return this.#isOwnLogin ? undefined : location;
    const path = url.href.startsWith(`${base}/`) ? url.href.slice(base.length) : url.pathname + url.search;
    return path.replace(/^\/+/, "/");
  }
}

export function timedOut(timeoutMs: number): Refusal {
  return failure(504, `the cluster did not answer within ${timeoutMs} ms`);
}

/** 499 is what proxies log for a caller who has closed the connection. */
export function callerGone(): Refusal {
  return failure(499, "the caller closed the connection");
}

async function rewritten({ status, text }: Answer, { amend, finish }: Outgoing): Promise<Answer> {
  // A 404 may be an answer too: some of the aliases that were asked for.
  const isAnswer = text !== "" && (status === 200 || (status === 404 && !isError(text)));
  const amended = { status, text: amend && isAnswer ? await amend(text) : text };
  return finish ? finish(amended) : amended;
}

function isError(text: string): boolean {
  return /^\{\s*"error"\s*:\s*\{/.test(text);
}

// Sends a request to the cluster and hands its response back.

import { RolecastError } from "../bindings/index.js";
import { failure, Refusal } from "./refusals/refusal.js";
import type { Received } from "./request/body.js";
import type { GatewayOptions } from "./types.js";

export interface Outgoing {
  readonly method: string;
  /** The path and the query. */
  readonly target: string;
  readonly headers: Headers;
  readonly body?: string | Received;
  /** Without it the response is streamed. */
  readonly amend?: Amend;
}

/** Rewrites a response of JSON. */
export type Amend = (response: string) => string | Promise<string>;

const DEFAULT_TIMEOUT_MS = 60_000;

/** They describe one connection, or bytes that `fetch` frames anew. */
const HOP_HEADERS = new Set([
  "connection",
  "content-length",
  "expect",
  "host",
  "keep-alive",
  "proxy-authenticate",
  "proxy-authorization",
  "proxy-connection",
  "te",
  "trailer",
  "transfer-encoding",
  "upgrade",
]);

export class Upstream {
  readonly #base: string;
  readonly #headers: Headers;
  readonly #timeoutMs: number;
  readonly #fetch: NonNullable<GatewayOptions["fetch"]>;

  constructor(options: GatewayOptions) {
    this.#base = baseOf(options.upstream);
    this.#headers = new Headers(options.upstreamHeaders);
    this.#timeoutMs = options.timeoutMs ?? DEFAULT_TIMEOUT_MS;
    // Workers refuse a `fetch` that is called as a method of anything else.
    const { fetch: given = fetch } = options;
    this.#fetch = (url, init) => given(url, init);
  }

  /** Throws a refusal with the status 502 or 504. `signal` tells that the caller has gone. */
  async send(outgoing: Outgoing, signal: AbortSignal): Promise<Response> {
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    signal.addEventListener("abort", abort);
    let timer: ReturnType<typeof setTimeout> | undefined;
    const tooLate = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        reject(failure(504, `the cluster did not answer within ${this.#timeoutMs} ms`));
        abort();
      }, this.#timeoutMs);
    });
    try {
      return await Promise.race([this.#exchange(outgoing, controller.signal), tooLate]);
    } catch (error) {
      // The error's own message may name the cluster's address, which is not the caller's business.
      throw error instanceof Refusal
        ? error
        : failure(502, "the cluster could not be reached, or its answer was damaged");
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", abort);
    }
  }

  async #exchange({ method, target, headers: given, body, amend }: Outgoing, signal: AbortSignal): Promise<Response> {
    const headers = withoutHops(given);
    // `fetch` would only decompress it again.
    headers.set("accept-encoding", "identity");
    for (const [name, value] of this.#headers) headers.set(name, value);
    const init = { method, headers, body, signal, redirect: "manual", duplex: "half" } as const;
    const response = await this.#fetch(this.#base + target, init);

    const { status } = response;
    const answered = withoutHops(response.headers);
    answered.delete("content-encoding");
    if (!amend || response.body === null || method === "HEAD")
      return new Response(response.body, { status, headers: answered });
    const text = await response.text();
    // A 404 may be an answer too: some of the aliases that were asked for.
    const isAnswer = status === 200 || (status === 404 && !isError(text));
    return new Response(isAnswer ? await amend(text) : text, { status, headers: answered });
  }
}

function isError(text: string): boolean {
  return /^\{\s*"error"\s*:\s*\{/.test(text);
}

function withoutHops(given: Headers): Headers {
  return new Headers([...given].filter(([name]) => !HOP_HEADERS.has(name)));
}

function baseOf(upstream: string | URL): string {
  const url = URL.canParse(upstream) ? new URL(upstream) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash) {
    const message = "`upstream` must be an http or https URL without a query; credentials go in `upstreamHeaders`";
    throw new RolecastError("bad-options", message);
  }
  return url.origin + url.pathname.replace(/\/$/, "");
}

// Reaches the cluster with `fetch`, and gives up on it whenever it is silent for too long.

import type { ClusterRequest, ClusterResponse } from "../core/exchange.js";
import { upstreamBaseOf } from "../options.js";
import { DEFAULT_TIMEOUT_MS } from "../refusals/limits.js";
import type { Bytes } from "../request/body.js";
import { type HeaderMap, headerMapOf } from "../request/headers.js";
import type { GatewayOptions } from "../types.js";
import { callerGone, timedOut } from "../upstream.js";

type Stream = ReadableStream<Bytes>;

export class FetchTransport {
  readonly #base: string;
  readonly #timeoutMs: number;
  readonly #fetch: NonNullable<GatewayOptions["fetch"]>;

  constructor(options: GatewayOptions) {
    this.#base = upstreamBaseOf(options.upstream);
    this.#timeoutMs = options.timeoutMs ?? DEFAULT_TIMEOUT_MS;
    // Workers refuse a `fetch` that is called as a method of anything else.
    const { fetch: given = fetch } = options;
    this.#fetch = (url, init) => given(url, init);
  }

  /** `caller` is aborted when the caller has gone. */
  async send(
    { method, target, headers }: ClusterRequest,
    body: string | Bytes | Stream | undefined,
    caller: AbortSignal,
  ): Promise<ClusterResponse<Stream>> {
    if (caller.aborted) throw callerGone();
    const watch = new Watch(this.#timeoutMs, caller);
    const { signal } = watch;
    const init = { method, headers: headersOf(headers), body, signal, redirect: "manual", duplex: "half" } as const;
    const response = await watch.wait(this.#fetch(this.#base + target, init));

    const answered = headerMapOf(response.headers);
    // `fetch` has decompressed the body, and the host frames it anew.
    delete answered["content-encoding"];
    delete answered["content-length"];
    return {
      base: this.#base,
      status: response.status,
      headers: answered,
      stream: () => response.body && watch.stream(response.body),
      text: () => watch.wait(response.text()),
      discard: () => void response.body?.cancel().catch(() => {}),
    };
  }
}

/** Aborts one request to the cluster when a wait for it takes too long, or when the caller goes. */
class Watch {
  readonly #controller = new AbortController();
  readonly #timeoutMs: number;
  readonly #caller: AbortSignal;

  constructor(timeoutMs: number, caller: AbortSignal) {
    this.#timeoutMs = timeoutMs;
    this.#caller = caller;
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** It does not rely on the signal to end the wait, since a `fetch` from the options may ignore it. */
  wait<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const stop = (): void => {
        clearTimeout(timer);
        this.#caller.removeEventListener("abort", onCallerGone);
      };
      const abort = (reason: Error): void => {
        stop();
        reject(reason);
        this.#controller.abort();
      };
      const onCallerGone = (): void => abort(callerGone());
      const timer = setTimeout(() => abort(timedOut(this.#timeoutMs)), this.#timeoutMs);
      this.#caller.addEventListener("abort", onCallerGone);
      work.then(resolve, reject).then(stop);
    });
  }

  /** Only the time spent waiting for the cluster counts, so a caller may read as slowly as it likes. */
  stream(body: Stream): Stream {
    const reader = body.getReader();
    return new ReadableStream({
      pull: async (controller) => {
        const { done, value } = await this.wait(reader.read());
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel: (reason) => reader.cancel(reason),
    });
  }
}

export function headersOf(map: HeaderMap): Headers {
  const headers = new Headers();
  for (const name of Object.keys(map)) {
    const value = map[name];
    if (typeof value === "string") headers.append(name, value);
    else for (const each of value ?? []) headers.append(name, each);
  }
  return headers;
}

// Reaches the cluster with `fetch`, and gives up on it whenever it is silent for too long.

import type { ClusterRequest, ClusterResponse } from "../core/exchange.js";
import { upstreamBaseOf } from "../options.js";
import { DEFAULT_TIMEOUT_MS } from "../refusals/limits.js";
import type { Bytes } from "../request/body.js";
import { type HeaderMap, headerMapOf } from "../request/headers.js";
import type { GatewayOptions } from "../types.js";
import { callerGone } from "../upstream.js";
import { Watch } from "./watch.js";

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
    const watch = new Watch(this.#timeoutMs);
    const { signal } = watch;
    const init = { method, headers: headersOf(headers), body, signal, redirect: "manual", duplex: "half" } as const;
    const response = await watch.waitFor(this.#fetch(this.#base + target, init), caller);

    const answered = headerMapOf(response.headers);
    // `fetch` has decompressed the body, and the host frames it anew.
    delete answered["content-encoding"];
    delete answered["content-length"];
    return {
      base: this.#base,
      status: response.status,
      headers: answered,
      stream: () => response.body && watch.stream(response.body),
      text: () => watch.waitFor(response.text(), caller),
      discard: () => void response.body?.cancel().catch(() => {}),
    };
  }
}

export function headersOf(map: HeaderMap): Headers {
  const headers = new Headers();
  appendHeaders(headers, map);
  return headers;
}

export function appendHeaders(headers: Headers, map: HeaderMap): void {
  for (const name of Object.keys(map)) {
    const value = map[name];
    if (typeof value === "string") headers.append(name, value);
    else for (const each of value ?? []) headers.append(name, each);
  }
}

// Presents a Fetch `Request` to the core.

import type { ClusterRequest, ClusterResponse, Exchange } from "../core/exchange.js";
import { malformed } from "../refusals/refusal.js";
import { type Bytes, NO_BYTES, receive } from "../request/body.js";
import { type HeaderMap, headerMapOf } from "../request/headers.js";
import type { GatewayOptions } from "../types.js";
import type { FetchTransport } from "./transport.js";

export class FetchExchange implements Exchange<ReadableStream<Bytes>> {
  readonly usesFetch = true;
  readonly method: string;
  readonly target: string;
  readonly headers: HeaderMap;
  readonly #request: Request;
  readonly #options: GatewayOptions;
  readonly #transport: FetchTransport;
  /** All of a body that is over the limit. */
  #longBody: ReadableStream<Bytes> | undefined;

  constructor(request: Request, options: GatewayOptions, transport: FetchTransport) {
    this.method = request.method;
    this.target = targetOf(request);
    this.headers = headerMapOf(request.headers);
    this.#request = request;
    this.#options = options;
    this.#transport = transport;
  }

  clientAddress(): string | null | undefined {
    return this.#options.clientAddress?.(this.#request);
  }

  authenticate(): ReturnType<GatewayOptions["authenticate"]> {
    return this.#options.authenticate(this.#request);
  }

  async readBody(maxBytes: number): Promise<Bytes | undefined> {
    const body = bodyOf(this.#request, this.headers);
    if (body === null) return NO_BYTES;
    const received = Number(this.headers["content-length"]) > maxBytes ? body : await receive(body, maxBytes);
    if (received instanceof Uint8Array) return received;
    this.#longBody = received;
    return undefined;
  }

  send(request: ClusterRequest): Promise<ClusterResponse<ReadableStream<Bytes>>> {
    return this.#transport.send(request, request.streamsBody ? this.#longBody : request.body, this.#request.signal);
  }
}

/** Some hosts leave `url` as the caller wrote it. Parsing it here would hide a `..` that the core must refuse. */
export function targetOf({ url }: Request): string {
  const target = url.replace(/^[^/]*\/\/[^/?#\\]*/, "");
  return target.startsWith("/") ? target : `/${target}`;
}

/** A `Request` made by a script cannot hold the body of a GET. Going on without it would run another query. */
export function bodyOf({ body }: Request, headers: HeaderMap): ReadableStream<Bytes> | null {
  if (body === null && (Number(headers["content-length"]) > 0 || headers["transfer-encoding"] !== undefined)) {
    malformed("the body of this request did not reach the gateway: send it with POST");
  }
  return body;
}

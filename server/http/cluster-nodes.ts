// Sends requests to the cluster's nodes in turn, over connections that stay open. A request goes to another node only
// if none of it was sent, so that a write never happens twice.

import type { Socket } from "node:net";
import type { Readable } from "node:stream";
import type { ConnectionOptions } from "node:tls";
import { type buildConnector, errors, Pool } from "undici";
import { demand } from "../../bindings/internal.js";
import { type Bytes, type ClusterRequest, type HeaderMap, timedOut, upstreamBaseOf } from "../../gateway/internal.js";
import { NodeResponse } from "./cluster-response.js";

const CONNECT_TIMEOUT_MS = 3000;
/** A node that refused a connection is tried last for this long. */
const AVOID_MS = 2000;

export interface NodeOptions {
  readonly timeoutMs: number;
  readonly tls?: ConnectionOptions;
  /** Opens a connection in some other way, such as through a proxy. */
  connect?(url: URL, signal: AbortSignal): Promise<Socket>;
  /** Gives the headers with a signature of the whole request. */
  sign?(method: string, url: URL, headers: HeaderMap, body: string | Bytes | undefined): HeaderMap;
}

interface ClusterNode {
  readonly base: string;
  readonly pathPrefix: string;
  readonly pool: Pool;
  avoidUntil: number;
}

export class ClusterNodes {
  readonly #nodes: readonly ClusterNode[];
  readonly #options: NodeOptions;
  #turn = 0;

  constructor(addresses: readonly (string | URL)[], options: NodeOptions) {
    demand(addresses.length > 0, "upstream", "at least one address");
    this.#options = options;
    this.#nodes = addresses.map(upstreamBaseOf).map((base) => {
      const url = new URL(base);
      const { timeoutMs } = options;
      const pool = new Pool(url.origin, {
        connect: connectorFor(url, options),
        headersTimeout: timeoutMs,
        bodyTimeout: timeoutMs,
      });
      return { base, pathPrefix: base.slice(url.origin.length), pool, avoidUntil: 0 };
    });
  }

  /** Resolves once the headers have arrived. `onAttempt` gets each response beforehand, so that it can be cancelled. */
  async send(
    request: ClusterRequest,
    body: string | Bytes | Readable | undefined,
    onAttempt: (response: NodeResponse) => void,
  ): Promise<NodeResponse> {
    const nodes = this.#inOrder();
    for (let attempt = 0; ; attempt++) {
      const node = nodes[attempt];
      const response = new NodeResponse(node.base);
      onAttempt(response);
      this.#dispatch(node, request, body, response);
      try {
        await response.started;
        return response;
      } catch (error) {
        if (error instanceof errors.HeadersTimeoutError) throw timedOut(this.#options.timeoutMs);
        if (response.wasSent || response.isDiscarded) throw error;
        node.avoidUntil = Date.now() + AVOID_MS;
        // A stream cannot be read a second time.
        if (attempt === nodes.length - 1 || request.streamsBody) throw error;
      }
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#nodes.map(({ pool }) => pool.close()));
  }

  #inOrder(): readonly ClusterNode[] {
    const nodes = this.#nodes;
    if (nodes.length === 1) return nodes;
    this.#turn = (this.#turn + 1) % nodes.length;
    const now = Date.now();
    const rotated = [...nodes.slice(this.#turn), ...nodes.slice(0, this.#turn)];
    return rotated.sort((a, b) => Number(a.avoidUntil > now) - Number(b.avoidUntil > now));
  }

  #dispatch(
    node: ClusterNode,
    request: ClusterRequest,
    body: string | Bytes | Readable | undefined,
    response: NodeResponse,
  ): void {
    const { method, target, streamsBody } = request;
    const given = streamsBody ? request.headers : withoutLength(request.headers);
    const headers = this.#options.sign?.(method, new URL(node.base + target), given, request.body) ?? given;
    // Unless told otherwise, undici repeats some requests by itself, and closes the connection after a GET with a body.
    node.pool.dispatch(
      { method, path: node.pathPrefix + target, headers, body, idempotent: false, reset: false },
      response,
    );
  }
}

function withoutLength(headers: HeaderMap): HeaderMap {
  if (headers["content-length"] === undefined) return headers;
  const { "content-length": _, ...rest } = headers;
  return rest;
}

function connectorFor(url: URL, { tls, connect }: NodeOptions): buildConnector.connector | buildConnector.BuildOptions {
  if (connect === undefined) return { ...tls, timeout: CONNECT_TIMEOUT_MS } as buildConnector.BuildOptions;
  return (_, done) => {
    connect(url, AbortSignal.timeout(CONNECT_TIMEOUT_MS)).then(
      (socket) => done(null, socket),
      (error: Error) => done(error, null),
    );
  };
}

// One request of Node's HTTP server, as the gateway's core sees it, and the way back for its reply.

import type { IncomingMessage, ServerResponse } from "node:http";
import type { User } from "../../bindings/index.js";
import {
  type Bytes,
  type ClusterRequest,
  callerGone,
  type Exchange,
  type HeaderMap,
  type Reply,
} from "../../gateway/internal.js";
import type { ClusterNodes } from "./cluster-nodes.js";
import type { NodeResponse } from "./cluster-response.js";
import { type BodyBudget, RequestBody } from "./request-body.js";

/** A caller who is still sending must be given time to read the refusal, or the reset would discard it. */
const LINGER_MS = 2000;

export interface Host {
  readonly nodes: ClusterNodes;
  readonly budget: BodyBudget;
  authenticate(request: IncomingMessage): User | null | undefined | Promise<User | null | undefined>;
}

export class NodeExchange implements Exchange<NodeResponse> {
  readonly usesFetch = false;
  readonly method: string;
  readonly target: string;
  readonly headers: HeaderMap;
  readonly #request: IncomingMessage;
  readonly #host: Host;
  readonly #body: RequestBody;
  readonly #sent: NodeResponse[] = [];
  #isClosed: boolean;

  constructor(request: IncomingMessage, response: ServerResponse, host: Host) {
    this.method = request.method ?? "";
    this.target = request.url ?? "";
    this.headers = request.headers;
    this.#request = request;
    this.#host = host;
    this.#body = new RequestBody(request, host.budget);
    this.#isClosed = response.closed;
    response.on("close", () => this.#close());
  }

  clientAddress(): string | undefined {
    return this.#request.socket.remoteAddress;
  }

  authenticate(): User | null | undefined | Promise<User | null | undefined> {
    return this.#host.authenticate(this.#request);
  }

  readBody(maxBytes: number): Promise<Bytes | undefined> {
    return this.#isClosed ? Promise.reject(callerGone()) : this.#body.read(maxBytes);
  }

  send(request: ClusterRequest): Promise<NodeResponse> {
    if (this.#isClosed) return Promise.reject(callerGone());
    const body = request.streamsBody ? this.#body.stream() : request.body;
    return this.#host.nodes.send(request, body, (response) => {
      this.#sent.push(response);
      if (this.#isClosed) response.discard();
    });
  }

  #close(): void {
    this.#isClosed = true;
    this.#body.release();
    for (const response of this.#sent) response.discard();
  }
}

export function sendReply(
  { status, headers, body }: Reply<NodeResponse>,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  try {
    if (body === null || typeof body === "string") sendText(status, headers, body ?? undefined, response);
    else body.pipeTo(response.writeHead(status, headers));
  } catch {
    // Node refuses a header that it cannot send. A cut connection cannot be taken for an answer.
    response.destroy();
  }
  if (!request.complete) closeUnlessCompleted(request);
}

/** Unlike `writeHead`, this lets Node add the length. */
function sendText(status: number, headers: HeaderMap, text: string | undefined, response: ServerResponse): void {
  response.statusCode = status;
  for (const name in headers) {
    const value = headers[name];
    if (value !== undefined) response.setHeader(name, value);
  }
  response.end(text);
}

function closeUnlessCompleted(request: IncomingMessage): void {
  request.resume();
  const { socket } = request;
  setTimeout(() => request.complete || socket.destroy(), LINGER_MS).unref();
}

// What the core needs from its host. gateway/fetch/ implements it with Fetch objects, and a server can use its own.

import type { User } from "../../bindings/index.js";
import type { Bytes } from "../request/body.js";
import type { RequestHead } from "../request/call.js";
import type { HeaderMap } from "../request/headers.js";

/** One request from a caller, and the way to the cluster. `Stream` is the host's own type of streamed body. */
export interface Exchange<Stream> extends RequestHead {
  /** Fetch removes `.` and `..` from a path before the gateway sees it, and cannot send a body with GET. */
  readonly usesFetch: boolean;
  /** The caller's IP address, which `precheck` adds to `X-Forwarded-For`. */
  clientAddress(): string | null | undefined;
  authenticate(): User | null | undefined | Promise<User | null | undefined>;
  /** Gives the body as it was sent, or undefined if it is longer than `maxBytes`. It is called at most once. */
  readBody(maxBytes: number): Promise<Bytes | undefined>;
  /**
   * Resolves once the cluster's headers have arrived. It must not follow redirects, and it sets `Host` and
   * `Content-Length` itself. A `Refusal` that it throws is the caller's answer, and any other error gives 502.
   */
  send(request: ClusterRequest): Promise<ClusterResponse<Stream>>;
}

export interface ClusterRequest {
  readonly method: string;
  /** The path and the query, to be sent exactly as they are. */
  readonly target: string;
  readonly headers: HeaderMap;
  readonly body?: string | Bytes;
  /** The body was too long for `readBody`. All of it must be streamed to the cluster, from its first byte. */
  readonly streamsBody?: boolean;
}

/** The core calls exactly one of `stream`, `text` and `discard`. */
export interface ClusterResponse<Stream> {
  /** The URL of the node that answered, with no slash at the end. It is removed from `Location`. */
  readonly base: string;
  readonly status: number;
  /** `content-length` and `content-encoding`, where present, must describe the bytes of `stream`. */
  readonly headers: HeaderMap;
  stream(): Stream | null;
  text(): Promise<string>;
  discard(): void;
}

/** The answer for the caller. */
export interface Reply<Stream = never> {
  readonly status: number;
  readonly headers: HeaderMap;
  readonly body: string | Stream | null;
}

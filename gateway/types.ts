import type { Decision, Policy, Question, User } from "../bindings/index.js";

/** The options that do not depend on the host. */
export interface CoreOptions {
  /**
   * `precheck`: the cluster has its own security. The gateway refuses what the cluster would certainly refuse, and
   * forwards everything else with the caller's credentials.
   * `guard`: the gateway is the only protection. It forwards only what it fully understands and the policy allows.
   */
  mode: "precheck" | "guard";
  /** A function is called for each request, so that a new policy can take over. */
  policy: Policy | (() => Policy | Promise<Policy>);
  /** Set on each forwarded request, such as the gateway's own credentials. `precheck` refuses credentials here. */
  upstreamHeaders?: Headers | Record<string, string> | [string, string][];
  /**
   * Signs scroll and point-in-time ids in `guard` mode, which refuses both without it. At least 32 characters.
   * In a list, the first signs and all are accepted, so that a secret can be replaced without ending open scrolls.
   */
  secret?: string | readonly string[];
  /** Returns the latest mappings, which `guard` mode needs for field restrictions and masks. It must not wait. */
  mappings?(): ClusterMappings | undefined;
  /** The ingest pipelines that callers may use in `guard` mode. They run with the gateway's privileges. */
  pipelines?: readonly string[];
  /** Called once for each request, before anything is forwarded. If it fails, so does the request. */
  audit?(event: AuditEvent): void | Promise<void>;
  /** Called once for each request, when the status of its response is known. If it fails, the response is still sent. */
  auditResponse?(event: AuditResponseEvent): void | Promise<void>;
  /** The most that is read of a body, before and after decompression. The default is 10 MiB. */
  maxBodyBytes?: number;
}

/** The cluster's mappings, and how long they may be relied on. */
export interface ClusterMappings {
  /** The parsed body of `GET /_mapping?expand_wildcards=all`. Replace it with a new object instead of changing it. */
  readonly indices: unknown;
  /** After this time, in milliseconds as from `Date.now()`, requests that need the mappings get 503. */
  readonly expiresAt: number;
}

export interface GatewayOptions extends CoreOptions {
  /** The cluster's address, which may have a path. */
  upstream: string | URL;
  /** Who is calling. For null, `guard` answers 401 and `precheck` leaves it to the cluster. Must not read the body. */
  authenticate(request: Request): User | null | undefined | Promise<User | null | undefined>;
  /** The caller's IP address, which `precheck` adds to `X-Forwarded-For`. The default is the user's `ip`. */
  clientAddress?(request: Request): string | null | undefined;
  /** How long the cluster may be silent, before its response or in the middle of it. The default is one minute. */
  timeoutMs?: number;
  /** Replaces the global `fetch`, for example with that of a service binding. */
  fetch?(url: string, init: RequestInit): Promise<Response>;
}

export interface AuditEvent {
  method: string;
  /** Without the query, which may hold what users search for. */
  path: string;
  user?: User;
  /** The request's `X-Opaque-Id` header, by which a client marks its own requests. */
  opaqueId?: string;
  /** `answered` means that the gateway answers from the policy, as it does when a user asks who they are. */
  outcome: "forwarded" | "refused" | "answered";
  /** Absent when the request is forwarded, since the cluster has not answered yet. */
  status?: number;
  /** Why it was refused, or forwarded without being fully checked. */
  reason?: string;
  /** Each distinct question that was put to the policy. A forwarded batch may have denied items. */
  decisions: { question: Question; decision: Decision }[];
}

/** For a forwarded request that fails with 502 or 504, `reason` gives the cause. */
export interface AuditResponseEvent extends AuditEvent {
  /** The status that the caller gets. */
  status: number;
  /** The time from the start of the request until the headers of the response were ready. */
  durationMs: number;
}

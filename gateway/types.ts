import type { Decision, Policy, Question, User } from "../bindings/index.js";

export interface GatewayOptions {
  /**
   * `precheck`: the cluster has its own security. What it would certainly refuse is turned away, and all else is passed
   * on with the caller's credentials.
   * `guard`: the gateway is the only guard. Only what is fully understood and granted is passed on.
   */
  mode: "precheck" | "guard";
  /** A function is called for each request, so that a new policy can take over. */
  policy: Policy | (() => Policy | Promise<Policy>);
  /** The cluster's address, which may have a path. */
  upstream: string | URL;
  /** Who is calling. For null, `guard` answers 401 and `precheck` leaves it to the cluster. Must not read the body. */
  authenticate(request: Request): User | null | undefined | Promise<User | null | undefined>;
  /** Set on each forwarded request, such as the gateway's own credentials in `guard` mode. */
  upstreamHeaders?: HeadersInit;
  /** Signs scroll and point-in-time ids in `guard` mode, which refuses both without it. At least 32 characters. */
  secret?: string;
  /** Called once for each request, before anything is forwarded. If it fails, so does the request. */
  audit?(event: AuditEvent): void | Promise<void>;
  /** The most that is read of a body, before and after decompression. 10 MiB unless given. */
  maxBodyBytes?: number;
  /** How long the cluster may take to answer. One minute unless given. */
  timeoutMs?: number;
  /** Stands in for the global `fetch`, such as a service binding's. */
  fetch?(url: string, init: RequestInit): Promise<Response>;
}

export interface AuditEvent {
  method: string;
  /** Without the query, which may hold what users search for. */
  path: string;
  user?: User;
  outcome: "forwarded" | "refused";
  /** Of a refusal. */
  status?: number;
  /** Why it was refused, or forwarded without being judged. */
  reason?: string;
  /** Each distinct question that was put to the policy. A forwarded batch may have denied items. */
  decisions: { question: Question; decision: Decision }[];
}

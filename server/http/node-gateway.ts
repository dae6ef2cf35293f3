// The gateway on Node. It gives the core Node's own request, since building Fetch objects would double the cost.

import type { IncomingMessage, ServerResponse } from "node:http";
import type { ConnectionOptions } from "node:tls";
import { RolecastError, type User } from "../../bindings/index.js";
import { demand } from "../../bindings/internal.js";
import { type CoreOptions, checkCoreOptions, DEFAULT_TIMEOUT_MS, GatewayCore } from "../../gateway/internal.js";
import { ClusterNodes } from "./cluster-nodes.js";
import { NodeExchange, sendReply } from "./exchange.js";
import { BodyBudget } from "./request-body.js";

export interface NodeGatewayOptions extends CoreOptions {
  /** The cluster's address, or those of several of its nodes. */
  upstream: string | URL | readonly (string | URL)[];
  /** Who is calling. For null, `guard` answers 401 and `precheck` leaves it to the cluster. Must not read the body. */
  authenticate(request: IncomingMessage): User | null | undefined | Promise<User | null | undefined>;
  /** How long the cluster may be silent, before its response or in the middle of it. The default is one minute. */
  timeoutMs?: number;
  /** For an `https` cluster, as `tls.connect` takes them. */
  tls?: Pick<ConnectionOptions, "ca" | "cert" | "key" | "passphrase" | "servername">;
}

export interface NodeGateway {
  (request: IncomingMessage, response: ServerResponse): Promise<void>;
  /** Closes the connections to the cluster, once their requests have ended. */
  close(): Promise<void>;
}

/**
 * A listener for `http.createServer` or `app.use`. It never throws. Bad options throw a `RolecastError` here.
 * @example createServer(createNodeGateway({ mode: "guard", policy, upstream, authenticate })).listen(8080, "127.0.0.1");
 */
export function createNodeGateway(options: NodeGatewayOptions): NodeGateway {
  const { upstream, authenticate, timeoutMs = DEFAULT_TIMEOUT_MS, tls, ...coreOptions } = options;
  checkCoreOptions(coreOptions);
  demand(typeof authenticate === "function", "authenticate", "a function");
  demand(Number.isSafeInteger(timeoutMs) && timeoutMs > 0, "timeoutMs", "a positive whole number");
  if (options.mode === "precheck" && tls?.cert !== undefined) {
    throw new RolecastError("bad-options", "`precheck` mode would lend the certificate in `tls.cert` to every caller");
  }
  const core = new GatewayCore(coreOptions);
  const nodes = new ClusterNodes([upstream].flat(), { timeoutMs, tls });
  const host = { nodes, authenticate, budget: new BodyBudget() };

  const listener = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    sendReply(await core.handle(new NodeExchange(request, response, host)), request, response);
  };
  return Object.assign(listener, { close: () => nodes.close() });
}

// Opens a port with limits on slow callers, and closes it without cutting a request short.

import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import { createServer as createSecureServer, Server as SecureServer, type ServerOptions } from "node:https";
import type { AddressInfo } from "node:net";
import type { TLSSocket } from "node:tls";
import { type Address, SettingsError } from "../settings.js";

const LIMITS = {
  headersTimeout: 10_000,
  requestTimeout: 120_000,
  connectionsCheckingInterval: 1000,
  // Longer than the usual load balancer keeps a connection, so that it is the one to close it.
  keepAliveTimeout: 65_000,
};
/** Kubernetes waits 30 seconds before it kills a process. */
const STOP_TIMEOUT_MS = 25_000;

export class Listener {
  readonly #server: Server | SecureServer;
  #isStopping = false;

  constructor(handle: RequestListener, tls?: ServerOptions) {
    const listener: RequestListener = (request, response) => {
      if (this.#isStopping) response.setHeader("connection", "close");
      handle(request, response);
    };
    this.#server = tls
      ? createSecureServer({ ...LIMITS, handshakeTimeout: LIMITS.headersTimeout, ...tls }, listener)
      : createServer(LIMITS, listener);
    // A connection's client certificate is read once, so it must not change.
    this.#server.on("secureConnection", (socket: TLSSocket) => socket.disableRenegotiation());
  }

  /** Gives the URL. */
  async listen({ host, port }: Address): Promise<string> {
    try {
      await once(this.#server.listen(port, host), "listening");
    } catch (error) {
      throw new SettingsError(`cannot listen on ${host}:${port}: ${error instanceof Error ? error.message : error}`);
    }
    const { address, family, port: chosen } = this.#server.address() as AddressInfo;
    const scheme = this.#server instanceof SecureServer ? "https" : "http";
    return `${scheme}://${family === "IPv6" ? `[${address}]` : address}:${chosen}`;
  }

  replaceCertificate(tls: ServerOptions): void {
    if (this.#server instanceof SecureServer) this.#server.setSecureContext(tls);
  }

  async stop(): Promise<void> {
    this.#isStopping = true;
    const sweep = setInterval(() => this.#server.closeIdleConnections(), 100);
    const deadline = setTimeout(() => this.#server.closeAllConnections(), STOP_TIMEOUT_MS);
    await new Promise((resolve) => this.#server.close(resolve));
    clearInterval(sweep);
    clearTimeout(deadline);
  }
}

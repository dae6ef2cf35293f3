// The port that clients connect to: TLS, logins, the gateway's core and the audit log.

import type { IncomingMessage, ServerResponse } from "node:http";
import type { ServerOptions } from "node:https";
import { type CoreOptions, checkCoreOptions, GatewayCore } from "../gateway/internal.js";
import { ClusterNodes } from "./http/cluster-nodes.js";
import { type Host, NodeExchange, sendReply } from "./http/exchange.js";
import { Listener } from "./http/listen.js";
import { BodyBudget } from "./http/request-body.js";
import { Logins } from "./logins/logins.js";
import { AuditLog } from "./operations/audit-log.js";
import type { RequestMetrics } from "./operations/metrics.js";
import { messageOf, type ServerSettings } from "./settings.js";
import type { LivePolicy } from "./state/live-policy.js";
import { watchFiles } from "./state/watched-files.js";

/** Errors come in bursts, and one line a second is enough to show their cause. */
const ERROR_LOG_INTERVAL_MS = 1000;

export class GatewayPort {
  readonly #settings: ServerSettings;
  readonly #logins: Logins;
  readonly #host: Host;
  readonly #listener: Listener;
  #core!: GatewayCore;
  #lastErrorAt = 0;

  /** Throws a `SettingsError` if one of the files that the settings name cannot be used. */
  constructor(settings: ServerSettings, policy: LivePolicy, metrics: RequestMetrics | undefined) {
    const { log, secretFile } = settings;
    this.#settings = settings;
    this.#logins = new Logins(settings.logins, log);
    this.#host = {
      nodes: new ClusterNodes(settings.upstream, settings.connection),
      budget: new BodyBudget(),
      authenticate: (request) => this.#logins.userOf(request, policy.latest),
    };

    const options = this.#coreOptions(policy, metrics);
    const useSecrets = (secret: readonly string[]): void => {
      checkCoreOptions({ ...options, secret });
      this.#core = new GatewayCore({ ...options, secret });
    };
    if (secretFile === undefined) useSecrets(settings.secrets);
    else watchFiles([secretFile], log, ([text]) => useSecrets(text.split(/\s+/).filter(Boolean)));
    this.#listener = this.#createListener();
  }

  /** Gives the URL. */
  listen(): Promise<string> {
    return this.#listener.listen(this.#settings.listen);
  }

  async stop(): Promise<void> {
    await this.#listener.stop();
    await this.#host.nodes.close();
  }

  #coreOptions(policy: LivePolicy, metrics: RequestMetrics | undefined): CoreOptions {
    const { mode, upstreamHeaders, pipelines, maxBodyBytes, auditLog } = this.#settings;
    const audit = auditLog === undefined ? undefined : new AuditLog(auditLog);
    return {
      mode,
      upstreamHeaders,
      pipelines,
      maxBodyBytes,
      // In `precheck` mode the cluster has the last word, so an old catalog cannot grant anything.
      policy: mode === "guard" ? () => policy.current() : () => policy.latest,
      mappings: () => policy.mappings(),
      audit: audit && ((event) => audit.checks(event, policy.latest.dialect)),
      auditResponse: (event) => {
        metrics?.count(event);
        if (event.status >= 500 && event.reason !== undefined)
          this.#logError(`answered ${event.status}: ${event.reason}`);
        audit?.response(event);
        return policy.after(event);
      },
    };
  }

  #logError(message: string): void {
    if (Date.now() - this.#lastErrorAt < ERROR_LOG_INTERVAL_MS) return;
    this.#lastErrorAt = Date.now();
    this.#settings.log("error", message);
  }

  #createListener(): Listener {
    const handle = (request: IncomingMessage, response: ServerResponse): void => {
      this.#handle(request, response).catch((error: unknown) => {
        this.#logError(`a request failed: ${messageOf(error)}`);
        response.destroy();
      });
    };
    const { tls, logins, log } = this.#settings;
    if (tls === undefined) return new Listener(handle);

    let listener!: Listener;
    watchFiles(
      [tls.cert, tls.key, ...(logins.clientCa === undefined ? [] : [logins.clientCa])],
      log,
      ([cert, key, ca]) => {
        // An empty list of authorities would make Node trust the public ones.
        if (ca?.includes("-----BEGIN CERTIFICATE-----") === false)
          throw new Error("the client authorities hold no PEM certificate");
        // A caller without a certificate may still have a password or a token, so the handshake goes on.
        const options: ServerOptions = {
          cert,
          key,
          ca,
          passphrase: tls.passphrase,
          requestCert: ca !== undefined,
          rejectUnauthorized: false,
        };
        if (listener) listener.replaceCertificate(options);
        else listener = new Listener(handle, options);
      },
    );
    return listener;
  }

  async #handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const reply = await this.#core.handle(new NodeExchange(request, response, this.#host));
    if (reply.status === 401 && this.#settings.mode === "guard")
      reply.headers["www-authenticate"] = this.#logins.challenges;
    sendReply(reply, request, response);
  }
}

// Checks the flags of `serve` against each other, and turns them into the server's settings.

import type { Log, ServerSettings } from "../../server/internal.js";
import { openConnection } from "../cluster/connection.js";
import { type Headers, loginOf } from "../cluster/login.js";
import { parseAddress, proxyOf, tlsOf, tunnel } from "../cluster/transport.js";
import { InputError } from "../exit.js";
import { lookUpHost } from "../input/host-name.js";
import { readJson } from "../input/json.js";
import type { ServeOptions } from "../options/serve.js";
import { cyan, printError, red, yellow } from "../output/terminal.js";
import { clusterSource } from "./cluster-source.js";

const PAINTS = { note: cyan, warning: yellow, error: red };

export const log: Log = (level, message) => printError(PAINTS[level](level), ": ", message);

export function settingsFrom(options: ServeOptions, secrets: readonly string[]): ServerSettings {
  const { upstream = [], mode, listen, admin, secretFile, auditLog, pipeline = [] } = options;
  if (upstream.length === 0) throw new InputError("there is no cluster to forward to", "add `--upstream URL`");
  const logins = loginsFrom(options);
  return {
    mode,
    listen,
    admin,
    tls: serverTlsFrom(options),
    logins,
    upstream,
    ...forwardingFrom(upstream, options),
    cluster: clusterSource(upstream.map((url) => openConnection(url, options))),
    refreshMs: options.refresh * 1000,
    secrets,
    secretFile,
    pipelines: pipeline,
    maxBodyBytes: options.maxBody * 2 ** 20,
    auditLog,
    log,
    parseRequest: (text) => readJson("request", text),
  };
}

export function warnOfExposure({ listen, admin, tlsCert }: ServeOptions): void {
  const isLoopback = (host: string): boolean => /^(?:localhost|127(?:\.\d+){3}|::1)$/.test(host);
  if (tlsCert === undefined && !isLoopback(listen.host)) {
    log("warning", "passwords and tokens will cross the network in plain text, unless a proxy in front adds TLS");
  }
  if (admin !== undefined && !isLoopback(admin.host)) {
    log("warning", "the admin port has no login, and tells whoever reaches it what the policy allows");
  }
}

function loginsFrom(options: ServeOptions): ServerSettings["logins"] {
  const { jwks, issuer, audience, usernameClaim, groupsClaim, htpasswd, clientCa } = options;
  if (jwks === undefined && htpasswd === undefined && clientCa === undefined) {
    throw new InputError(
      "no login is configured, so nobody could be let in",
      "add `--jwks`, `--htpasswd` or `--client-ca`",
    );
  }
  if (jwks === undefined) {
    if ((issuer ?? audience ?? usernameClaim ?? groupsClaim) !== undefined)
      throw new InputError("the flags for JWTs need `--jwks`");
    return { htpasswd, clientCa, lookUpHost };
  }
  if (!issuer || !audience) {
    throw new InputError(
      "`--jwks` needs `--issuer` and `--audience`",
      "without them, a token made for another service would be accepted",
    );
  }
  return { jwt: { jwks, issuer, audience, usernameClaim, groupsClaim }, htpasswd, clientCa, lookUpHost };
}

function serverTlsFrom({ tlsCert, tlsKey, clientCa }: ServeOptions): ServerSettings["tls"] {
  if (tlsCert !== undefined)
    return { cert: tlsCert, key: tlsKey ?? tlsCert, passphrase: process.env.ROLECAST_TLS_PASSPHRASE };
  if ((tlsKey ?? clientCa) !== undefined) throw new InputError("`--tls-key` and `--client-ca` need `--tls-cert`");
  return undefined;
}

/** In `precheck` mode callers bring their own login, and the gateway's is only for fetching the catalog. */
function forwardingFrom(
  upstream: readonly string[],
  options: ServeOptions,
): Pick<ServerSettings, "connection" | "upstreamHeaders"> {
  const isGuard = options.mode === "guard";
  const url = parseAddress(upstream[0]);
  const tls = tlsOf(url, isGuard ? options : { ...options, cert: undefined, key: undefined }, process.env);
  const proxy = proxyOf(options, process.env);
  const connection: ServerSettings["connection"] = {
    timeoutMs: options.timeout * 1000,
    tls,
    connect: proxy && ((node, signal) => tunnel(proxy, node, tls, signal)),
  };

  const login = isGuard ? loginOf(options, process.env) : undefined;
  if (login === undefined) return { connection };
  if (options.awsRegion === undefined)
    return { connection, upstreamHeaders: login({ method: "GET", url, headers: {} }) };
  const sign: typeof connection.sign = (method, target, headers, body) =>
    login({ method, url: target, headers: headers as Headers, body: body === undefined ? body : Buffer.from(body) });
  return { connection: { ...connection, sign } };
}

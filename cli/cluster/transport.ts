// How bytes reach a cluster: its address, the TLS settings, and a tunnel through a proxy.

import { request as requestHttp } from "node:http";
import { isIP, type Socket } from "node:net";
import { connect as connectTls, createSecureContext, type ConnectionOptions as TlsOptions } from "node:tls";
import { InputError } from "../exit.js";
import { readFile } from "../input/files.js";
import type { ConnectionOptions } from "../options/connection.js";
import { basic, type Environment } from "./login.js";

export interface HttpProxy {
  readonly url: URL;
  readonly authorization?: string;
}

/** The text is never shown, as it may hold a password. */
export function parseAddress(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url === undefined || !/^https?:$/.test(url.protocol) || url.search || url.hash) {
    throw new InputError("the address is not an http or https URL without a query", "write it as `https://host:9200`");
  }
  if (url.username || url.password) {
    throw new InputError("the address holds credentials", "give `--user`, and the password in ROLECAST_PASSWORD");
  }
  return url;
}

export function tlsOf(url: URL, options: ConnectionOptions, environment: Environment): TlsOptions {
  const { cert, key, ca, serverName } = options;
  if ((cert ?? key ?? ca ?? serverName) === undefined) return {};
  if (url.protocol !== "https:") {
    throw new InputError("`--ca`, `--cert`, `--key` and `--server-name` need an `https://` address");
  }
  if (key !== undefined && cert === undefined) throw new InputError("`--key` needs `--cert`");
  if (serverName !== undefined && (serverName === "" || isIP(serverName))) {
    throw new InputError("`--server-name` takes a host name");
  }
  const read = (path?: string): Buffer | undefined => (path === undefined ? undefined : Buffer.from(readFile(path)));
  // One file may hold both the certificate and its key.
  const tls = {
    ca: read(ca),
    cert: read(cert),
    key: read(key ?? cert),
    passphrase: environment.ROLECAST_KEY_PASSPHRASE,
  };
  if (tls.ca?.includes("-----BEGIN") === false) throw new InputError(`\`${ca}\` holds no PEM certificate`);
  try {
    createSecureContext(tls);
  } catch (error) {
    const message = `cannot use the certificate and its key: ${error instanceof Error ? error.message : error}`;
    throw new InputError(message, "both must be PEM; an encrypted key needs ROLECAST_KEY_PASSPHRASE");
  }
  return serverName === undefined ? tls : { ...tls, servername: serverName };
}

export function proxyOf({ proxy }: ConnectionOptions, environment: Environment): HttpProxy | undefined {
  if (proxy === undefined) return undefined;
  const url = URL.canParse(proxy) ? new URL(proxy) : undefined;
  if (url?.protocol !== "http:") throw new InputError("`--proxy` takes an http URL", "write it as `http://host:3128`");
  if (url.username || url.password) {
    throw new InputError("`--proxy` holds credentials", "put NAME:PASSWORD in ROLECAST_PROXY_LOGIN");
  }
  const login = environment.ROLECAST_PROXY_LOGIN;
  return { url, authorization: login ? basic(login) : undefined };
}

/** A socket to the cluster, by `CONNECT`. TLS runs inside the tunnel, so the proxy sees none of the cluster's login. */
export async function tunnel(proxy: HttpProxy, target: URL, tls: TlsOptions, signal: AbortSignal): Promise<Socket> {
  const isSecure = target.protocol === "https:";
  const authority = `${target.hostname}:${target.port || (isSecure ? 443 : 80)}`;
  const headers = { host: authority, ...(proxy.authorization && { "proxy-authorization": proxy.authorization }) };
  const socket = await new Promise<Socket>((resolve, reject) => {
    requestHttp(proxy.url, { method: "CONNECT", path: authority, headers, signal, agent: false })
      .on("error", (error) => reject(new InputError(`no answer from the proxy ${proxy.url.origin}: ${error.message}`)))
      .on("connect", ({ statusCode }, opened: Socket) => {
        if (statusCode === 200) return resolve(opened);
        opened.destroy();
        const help = statusCode === 407 ? "put its NAME:PASSWORD in ROLECAST_PROXY_LOGIN" : undefined;
        reject(new InputError(`the proxy ${proxy.url.origin} refused to connect (${statusCode})`, help));
      })
      .end();
  });
  if (!isSecure) return socket;
  const host = target.hostname.replace(/^\[|\]$/g, "");
  return connectTls({ socket, host, servername: isIP(host) ? undefined : host, ...tls });
}

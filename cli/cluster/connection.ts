// Asks one cluster, as one user. It follows no redirect, so the credentials go to the given address and nowhere else.

import { request as requestHttp } from "node:http";
import { type RequestOptions, request as requestHttps } from "node:https";
import { createSecureContext } from "node:tls";
import { MAX_FILE_SIZE } from "../../compiler/internal.js";
import { InputError } from "../exit.js";
import { readFile } from "../input/files.js";
import { mebibytes } from "../output/words.js";

export interface ConnectionOptions {
  readonly user?: string;
  readonly cert?: string;
  readonly key?: string;
  readonly ca?: string;
  readonly timeout: number;
}

export interface Answer {
  readonly status: number;
  readonly text: string;
}

type Environment = Readonly<Record<string, string | undefined>>;

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

export class Connection {
  readonly #url: URL;
  readonly #authorization: string | undefined;
  readonly #tls: RequestOptions;
  readonly #timeout: number;

  constructor(url: string, options: ConnectionOptions, environment: Environment) {
    this.#url = parseUrl(url);
    this.#authorization = authorizationOf(options, environment);
    this.#tls = tlsOf(this.#url, options, environment);
    this.#timeout = options.timeout;
  }

  get exposesSecret(): boolean {
    return this.#authorization !== undefined && this.#url.protocol === "http:" && !LOOPBACK.test(this.#url.hostname);
  }

  /** A GET, or with a body a POST. Throws if there is no answer, or if it is a redirect or a refused login. */
  async ask(path: string, body?: unknown): Promise<Answer> {
    const signal = AbortSignal.timeout(this.#timeout * 1000);
    const answer = await this.#exchange(path, body, signal).catch((fault: NodeJS.ErrnoException) => {
      throw signal.aborted
        ? new InputError(`${this.#url.origin} did not answer within ${this.#timeout} s`, "allow more with `--timeout`")
        : this.#explain(fault);
    });
    if (answer.status === 401) {
      const help = "give `--user` and ROLECAST_PASSWORD, or ROLECAST_API_KEY, or `--cert` and `--key`";
      throw new InputError(`${this.#url.origin} did not accept the login (401)`, help);
    }
    if (answer.status >= 300 && answer.status < 400) {
      throw new InputError(
        `${this.#url.origin} redirects elsewhere (${answer.status})`,
        "give the cluster's own address",
      );
    }
    return answer;
  }

  #exchange(path: string, body: unknown, signal: AbortSignal): Promise<Answer> {
    const request = this.#url.protocol === "https:" ? requestHttps : requestHttp;
    const url = this.#url.origin + this.#url.pathname.replace(/\/$/, "") + path;
    const headers = {
      accept: "application/json",
      ...(body === undefined ? {} : { "content-type": "application/json" }),
      ...(this.#authorization === undefined ? {} : { authorization: this.#authorization }),
    };
    return new Promise((resolve, reject) => {
      const options = { ...this.#tls, method: body === undefined ? "GET" : "POST", headers, signal, agent: false };
      const outgoing = request(url, options, (response) => {
        readText(response, path).then((text) => resolve({ status: response.statusCode ?? 0, text }), reject);
      });
      outgoing.on("error", reject).end(body === undefined ? undefined : JSON.stringify(body));
    });
  }

  #explain(fault: NodeJS.ErrnoException): InputError {
    if (fault instanceof InputError) return fault;
    const { code = "" } = fault;
    let help: string | undefined;
    if (/SELF_SIGNED|UNABLE_TO_(GET|VERIFY)/.test(code)) help = "name the cluster's certificate authority with `--ca`";
    else if (/EPROTO|WRONG_VERSION|PACKET_LENGTH/.test(code)) help = "if the cluster has no TLS, write `http://`";
    else if (code === "ECONNRESET" && this.#url.protocol === "http:") help = "if the cluster has TLS, write `https://`";
    return new InputError(`no answer from ${this.#url.origin}: ${fault.message.trim() || code}`, help);
  }
}

async function readText(response: AsyncIterable<Buffer>, path: string): Promise<string> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > MAX_FILE_SIZE)
      throw new InputError(`\`${path}\` is larger than the limit of ${mebibytes(MAX_FILE_SIZE)}`);
  }
  return Buffer.concat(chunks).toString();
}

/** The text is never shown, as it may hold a password. */
function parseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url === undefined || !/^https?:$/.test(url.protocol) || url.search || url.hash) {
    throw new InputError("the address is not an http or https URL without a query", "write it as `https://host:9200`");
  }
  if (url.username || url.password) {
    throw new InputError("the address holds credentials", "give `--user`, and the password in ROLECAST_PASSWORD");
  }
  return url;
}

function authorizationOf({ user }: ConnectionOptions, environment: Environment): string | undefined {
  const { ROLECAST_PASSWORD: password, ROLECAST_API_KEY: apiKey } = environment;
  if (user?.includes(":")) throw new InputError("`--user` takes a name alone", "put the password in ROLECAST_PASSWORD");
  if (user !== undefined) {
    if (!password) throw new InputError("`--user` needs a password in ROLECAST_PASSWORD");
    return `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;
  }
  if (!apiKey) return undefined;
  if (!/^[\w+/=-]+$/.test(apiKey.trim())) throw new InputError("ROLECAST_API_KEY must be the key's `encoded` value");
  return `ApiKey ${apiKey.trim()}`;
}

function tlsOf(url: URL, { cert, key, ca }: ConnectionOptions, environment: Environment): RequestOptions {
  if ((cert ?? key ?? ca) === undefined) return {};
  if (url.protocol !== "https:") throw new InputError("`--ca`, `--cert` and `--key` need an `https://` address");
  if (key !== undefined && cert === undefined) throw new InputError("`--key` needs `--cert`");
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
  } catch (fault) {
    const help = "both must be PEM; an encrypted key needs ROLECAST_KEY_PASSPHRASE";
    throw new InputError(
      `cannot use the certificate and its key: ${fault instanceof Error ? fault.message : fault}`,
      help,
    );
  }
  return tls;
}

// Asks one cluster, as one user. It follows no redirect, so the credentials go to the given address and nowhere else.

import { type IncomingHttpHeaders, type RequestOptions, request as requestHttp } from "node:http";
import { request as requestHttps } from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import type { ConnectionOptions as TlsOptions } from "node:tls";
import { MAX_FILE_SIZE } from "../../compiler/internal.js";
import { InputError } from "../exit.js";
import type { ConnectionOptions } from "../options/connection.js";
import { printError, yellow } from "../output/terminal.js";
import { mebibytes } from "../output/words.js";
import { type Environment, type Login, loginOf, type Outgoing } from "./login.js";
import { type HttpProxy, parseAddress, proxyOf, tlsOf, tunnel } from "./transport.js";

export interface Answer {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly text: string;
}

/** The answer was 401. */
export class LoginError extends InputError {
  /** The answer's `WWW-Authenticate`, which tells whether the cluster or something in front of it has refused. */
  readonly challenge: string;

  constructor(origin: string, challenge = "") {
    const help = "give `--user` and ROLECAST_PASSWORD, or another login that `--help` lists";
    super(`${origin} did not accept the login (401)`, help);
    this.challenge = challenge;
  }
}

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
/** How often a request is sent again after 429, and the longest wait in seconds before each time. */
const MAX_RETRIES = 4;
const MAX_RETRY_SECONDS = 30;

/** Checks the flags and reads the files that they name. Sends nothing yet. */
export function openConnection(url: string, options: ConnectionOptions): Connection {
  const connection = new Connection(url, options, process.env);
  if (connection.exposesSecret) printError(yellow("warning"), ": sending credentials over plain HTTP");
  return connection;
}

export class Connection {
  readonly #url: URL;
  readonly #login: Login | undefined;
  readonly #tls: TlsOptions;
  readonly #proxy: HttpProxy | undefined;
  readonly #timeout: number;

  constructor(url: string, options: ConnectionOptions, environment: Environment) {
    this.#url = parseAddress(url);
    this.#login = loginOf(options, environment);
    this.#tls = tlsOf(this.#url, options, environment);
    this.#proxy = proxyOf(options, environment);
    this.#timeout = options.timeout;
  }

  get exposesSecret(): boolean {
    const isLocal = [this.#url, this.#proxy?.url].every((url) => url === undefined || LOOPBACK.test(url.hostname));
    return this.#login !== undefined && this.#url.protocol === "http:" && !isLocal;
  }

  /**
   * A GET, or with a body a POST, unless `method` is given. A busy cluster is asked again. Throws if there is no answer,
   * or if it is a redirect or a refused login.
   */
  async ask(path: string, body?: unknown, method = body === undefined ? "GET" : "POST"): Promise<Answer> {
    const { origin, pathname } = this.#url;
    const request = {
      method,
      url: new URL(origin + pathname.replace(/\/$/, "") + path),
      headers: { accept: "application/json", ...(body !== undefined && { "content-type": "application/json" }) },
      body: body === undefined ? undefined : JSON.stringify(body),
    };
    let answer = await this.#sendInTime(request);
    for (let retry = 0; answer.status === 429 && retry < MAX_RETRIES; retry++) {
      await sleep(secondsBeforeRetry(answer, retry) * 1000);
      answer = await this.#sendInTime(request);
    }
    if (answer.status === 401) throw new LoginError(origin, answer.headers["www-authenticate"]);
    if (answer.status >= 300 && answer.status < 400) {
      throw new InputError(`${origin} redirects elsewhere (${answer.status})`, "give the cluster's own address");
    }
    return answer;
  }

  async #sendInTime(request: Outgoing): Promise<Answer> {
    const signal = AbortSignal.timeout(this.#timeout * 1000);
    try {
      return await this.#send(request, signal);
    } catch (error) {
      if (!signal.aborted) throw this.#explain(error as NodeJS.ErrnoException);
      const message = `${this.#url.origin} did not answer within ${this.#timeout} s`;
      throw new InputError(message, "allow more with `--timeout`");
    }
  }

  async #send(request: Outgoing, signal: AbortSignal): Promise<Answer> {
    const { method, url, body } = request;
    const socket = this.#proxy && (await tunnel(this.#proxy, url, this.#tls, signal));
    const route: RequestOptions = socket ? { createConnection: () => socket } : { ...this.#tls, agent: false };
    // Without the length, Node sends the body of a DELETE in a way that servers cannot read.
    const length = body === undefined ? {} : { "content-length": Buffer.byteLength(body) };
    const headers = { host: url.host, ...(this.#login?.(request) ?? request.headers), ...length };
    const send = url.protocol === "https:" ? requestHttps : requestHttp;
    return new Promise((resolve, reject) => {
      const outgoing = send(url, { ...route, method, headers, signal }, (response) => {
        const { statusCode: status = 0 } = response;
        readText(response, url.pathname).then((text) => resolve({ status, headers: response.headers, text }), reject);
      });
      outgoing.on("error", reject).end(body);
    });
  }

  #explain(error: NodeJS.ErrnoException): InputError {
    if (error instanceof InputError) return error;
    const { code = "" } = error;
    let help: string | undefined;
    if (/SELF_SIGNED|UNABLE_TO_(GET|VERIFY)/.test(code)) help = "name the cluster's certificate authority with `--ca`";
    else if (/ALTNAME/.test(code)) help = "give one of the certificate's names with `--server-name`";
    else if (/EPROTO|WRONG_VERSION|PACKET_LENGTH/.test(code)) help = "if the cluster has no TLS, write `http://`";
    else if (code === "ECONNRESET" && this.#url.protocol === "http:") help = "if the cluster has TLS, write `https://`";
    return new InputError(`no answer from ${this.#url.origin}: ${error.message.trim() || code}`, help);
  }
}

/** What `Retry-After` asks for, or else a wait that doubles each time. */
function secondsBeforeRetry({ headers }: Answer, retry: number): number {
  const asked = headers["retry-after"] ?? "";
  return Math.min(/^\d+$/.test(asked) ? Number(asked) : 0.5 * 2 ** retry, MAX_RETRY_SECONDS);
}

async function readText(response: AsyncIterable<Buffer>, path: string): Promise<string> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > MAX_FILE_SIZE) {
      throw new InputError(`\`${path}\` is larger than the limit of ${mebibytes(MAX_FILE_SIZE)}`);
    }
  }
  return Buffer.concat(chunks).toString();
}

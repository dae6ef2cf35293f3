// Serves the page's files from memory, on loopback. No request leads to a read from the disk.

import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { InputError } from "../exit.js";
import type { OpenedPolicy } from "./open-policy.js";

const LOOPBACK = "127.0.0.1";
/** The command line is bundled into dist/cli/. */
const PAGE_FOLDER = new URL("../playground/", import.meta.url);
/** On a static host, this module exports null. */
const POLICY_MODULE = "opened-policy.js";

/** Another site can point a name of its own at 127.0.0.1. Any port will do, because it may be forwarded. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i;

const MEDIA_TYPES = new Map([
  [".html", "text/html"],
  [".css", "text/css"],
  [".js", "text/javascript"],
]);

const HEADERS = {
  // The page states the rest of its content security policy itself, so that it holds on any host.
  "Content-Security-Policy": "frame-ancestors 'none'",
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-store",
};

type Page = ReadonlyMap<string, string | Uint8Array>;

/** Resolves to the page's address. */
export async function servePage(policy: OpenedPolicy | null, port: number): Promise<string> {
  const page = readPage(policy);
  const server = createServer((request, response) => answer(page, request, response)).listen(port, LOOPBACK);
  try {
    await once(server, "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const problem = code === "EADDRINUSE" ? `port ${port} is in use` : `cannot listen on port ${port}: ${message}`;
    throw new InputError(problem, "choose another with `--port`; `--port 0` picks a free one");
  }
  const stop = (): void => server.close().closeAllConnections();
  process.once("SIGINT", stop).once("SIGTERM", stop);
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}

function readPage(policy: OpenedPolicy | null): Page {
  const page = new Map<string, string | Uint8Array>();
  for (const name of readdirSync(PAGE_FOLDER)) page.set(name, readFileSync(new URL(name, PAGE_FOLDER)));
  // In an object literal, a key named `__proto__` would not be data.
  return page.set(POLICY_MODULE, `export default JSON.parse(${JSON.stringify(JSON.stringify(policy))});\n`);
}

function answer(page: Page, { method, url = "/", headers }: IncomingMessage, response: ServerResponse): void {
  const send = (status: number, type: string, body: string | Uint8Array): void => {
    response.writeHead(status, { ...HEADERS, "Content-Type": `${type}; charset=utf-8` }).end(body);
  };
  const name = url.split("?")[0].slice(1) || "index.html";
  const content = page.get(name);

  if (!OWN_HOST.test(headers.host ?? "")) {
    send(403, "text/plain", `Open the playground as ${LOOPBACK} or localhost.\n`);
  } else if (method !== "GET" && method !== "HEAD") {
    response.setHeader("Allow", "GET, HEAD");
    send(405, "text/plain", "The playground only serves its own files.\n");
  } else if (content === undefined) {
    send(404, "text/plain", "There is no such file.\n");
  } else {
    send(200, MEDIA_TYPES.get(extname(name)) ?? "text/plain", content);
  }
}

// Starts the system's Chromium, and serves it pages on loopback under a strict content security policy.

import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const STRICT_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "connect-src 'self'",
  "require-trusted-types-for 'script'",
].join("; ");

const TYPES = { ".html": "text/html; charset=utf-8", ".js": "text/javascript" };

export function launchChromium(): Promise<Browser> {
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (executablePath === undefined) throw new Error("install Chromium, or set CHROMIUM to the path of its program");
  // No name resolves, so the browser reaches nothing but the test's own server.
  return chromium.launch({ executablePath, args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"] });
}

/** Like many a static host, it answers any other path with `index.html`. */
export async function serveFiles(files: Map<string, string | Uint8Array>): Promise<{ url: string; close(): void }> {
  const server = createServer(({ url }, response) => {
    const name = files.has(url.slice(1)) ? url.slice(1) : "index.html";
    const type = TYPES[extname(name)] ?? "application/octet-stream";
    response.writeHead(200, { "content-type": type, "content-security-policy": STRICT_POLICY }).end(files.get(name));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close().closeAllConnections() };
}

// Serves the playground on loopback: `npm run playground -- --port 0` picks a free port.

import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { parseArgs } from "node:util";
import { buildPage } from "./build.js";

const HOST = "127.0.0.1";
const MEDIA_TYPES = new Map([
  [".html", "text/html"],
  [".css", "text/css"],
  [".js", "text/javascript"],
]);
/** The page states its policy itself, so that it holds wherever the page is served. A worker's must be a header. */
const WORKER_POLICY = "default-src 'none'; script-src 'wasm-unsafe-eval'";

const { values } = parseArgs({ options: { port: { type: "string", default: "8642" } } });
const page = await buildPage();

const server = createServer(({ url = "/" }, response) => {
  const name = url.split("?")[0].slice(1) || "index.html";
  const content = page.get(name);
  if (!content) {
    response.writeHead(404).end();
    return;
  }
  response.writeHead(200, {
    "Content-Type": `${MEDIA_TYPES.get(extname(name))}; charset=utf-8`,
    "Content-Security-Policy": name === "worker.js" ? WORKER_POLICY : "frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
  });
  response.end(content);
});

server.on("error", ({ message }) => {
  console.error(`${message}\nTo use another port: npm run playground -- --port 0`);
  process.exitCode = 1;
});
server.listen(Number(values.port), HOST, () => {
  const { port } = server.address() as AddressInfo;
  console.log(`The playground is at http://${HOST}:${port}/ (Ctrl-C stops it)`);
});

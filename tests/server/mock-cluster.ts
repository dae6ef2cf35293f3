// A cluster on loopback that has a catalog, records every other request, and answers as a test tells it to.

import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

export async function mockCluster(port = 0) {
  const cluster = {
    indices: ["logs-1", "payroll"],
    seen: [],
    answer: (_request, response) => response.end('{"ok":true}'),
  };
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const { method, url, headers, socket } = request;
    response.setHeader("content-type", "application/json");
    if (url.startsWith("/_resolve/index/*")) {
      const indices = cluster.indices.map((name) => ({ name, attributes: ["open"] }));
      response.end(JSON.stringify({ indices, aliases: [], data_streams: [] }));
    } else if (/^\/(_mapping|_alias\/|_security\/user\/_has_privileges)/.test(url)) {
      response.end("{}");
    } else {
      cluster.seen.push({ method, url, headers, body, port: socket.remotePort });
      cluster.answer(cluster.seen.at(-1), response);
    }
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return Object.assign(cluster, {
    port: server.address().port,
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  });
}

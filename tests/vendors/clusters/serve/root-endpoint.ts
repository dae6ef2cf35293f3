// Elasticsearch's test distribution lacks the module that answers `GET /`, which elasticdump needs with or without a
// gateway. This relay answers that one request, and passes on all others unchanged.

import { once } from "node:events";
import { createServer, request } from "node:http";

export async function withRootEndpoint({ origin, admin }) {
  const [{ version }] = Object.values((await admin("GET", "/_nodes/_local")).nodes);
  const relay = createServer((incoming, outgoing) => {
    const { method, url: path, headers } = incoming;
    if (method === "GET" && path === "/") {
      outgoing.setHeader("content-type", "application/json").end(JSON.stringify({ version: { number: version } }));
      return;
    }
    const onResponse = (response) => response.pipe(outgoing.writeHead(response.statusCode, response.headers));
    incoming.pipe(request(origin, { method, path, headers }, onResponse).on("error", () => outgoing.destroy()));
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${relay.address().port}`, close: () => relay.close().closeAllConnections() };
}

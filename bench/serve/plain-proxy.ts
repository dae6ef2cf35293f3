// The usual reverse proxy in Node: no login and no checks, with connections kept open.

import { Agent, createServer, request } from "node:http";
import type { AddressInfo } from "node:net";

const { hostname, port } = new URL(process.argv[2]);
const agent = new Agent({ keepAlive: true });

const server = createServer((incoming, outgoing) => {
  const { method, url: path, headers } = incoming;
  const forwarded = request({ hostname, port, agent, method, path, headers }, (response) => {
    response.pipe(outgoing.writeHead(response.statusCode ?? 502, response.headers));
  });
  incoming.pipe(forwarded.on("error", () => outgoing.destroy()));
});
server.listen(0, "127.0.0.1", () =>
  console.log(`listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`),
);

// The listener for `node:http`: what reaches the cluster, and what the caller gets when something fails.

import { once } from "node:events";
import { createServer, get } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { createNodeGateway } from "rolecast/server";
import { expect, onTestFinished, test, vi } from "vitest";
import { mockCluster } from "./mock-cluster.js";
import { call } from "./support.js";

const policy = loadPolicy(
  compile({ "roles.yml": "logs: { indices: [{ names: ['logs-*'], privileges: [all] }] }" }).bytecode,
);
policy.setCatalog({ indices: [{ name: "logs-1", attributes: ["open"] }] });
const BULK = '{"index":{"_index":"logs-1"}}\n{"n":1}\n';

async function started(options = {}, wrap = (gateway) => gateway) {
  const cluster = await mockCluster();
  const authenticate = () => ({ username: "ann", roles: ["logs"] });
  const upstream = [...(options.upstream ?? []), cluster.url];
  const gateway = createNodeGateway({ mode: "guard", policy, authenticate, ...options, upstream });
  const server = createServer(wrap(gateway));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(async () => {
    server.close().closeAllConnections();
    await cluster.close();
    await gateway.close();
  });
  return { cluster, url: `http://127.0.0.1:${server.address().port}`, port: server.address().port };
}

test("a GET keeps its body, and the connection to the cluster stays open", async () => {
  const { cluster, url } = await started();
  const body = '{"query":{"match_all":{}}}';
  for (let n = 0; n < 4; n++)
    expect(await call(url, "GET", "/logs-1/_search", { body })).toMatchObject({ status: 200, text: '{"ok":true}' });
  expect(cluster.seen[0]).toMatchObject({ url: "/logs-1/_search", body });
  expect(new Set(cluster.seen.map(({ port }) => port)).size).toBeLessThan(4);
});

test.for([
  ["GET", "/payroll/_search", 403],
  ["DELETE", "/logs-1/_doc/%2E%2E", 400],
  ["GET", "http://127.0.0.1:1/logs-1/_search", 400],
])("%s %s gets %i and never reaches the cluster", async ([method, path, status]) => {
  const { cluster, url } = await started();
  expect([(await call(url, method, path)).status, cluster.seen]).toEqual([status, []]);
});

test("a node that is down is skipped, even for a write", async () => {
  const down = await mockCluster();
  await down.close();
  const { cluster, url } = await started({ upstream: [down.url] });
  for (let n = 0; n < 4; n++) expect((await call(url, "POST", "/_bulk", { body: BULK })).status).toBe(200);
  expect(cluster.seen).toHaveLength(4);
});

test("a write whose answer is lost is not sent again", async () => {
  const other = await mockCluster();
  onTestFinished(() => other.close());
  const { cluster, url } = await started({ upstream: [other.url] });
  for (const node of [cluster, other]) node.answer = (_, response) => response.destroy();
  expect((await call(url, "POST", "/_bulk", { body: BULK })).status).toBe(502);
  expect([...cluster.seen, ...other.seen]).toHaveLength(1);
});

test("a body that is cut short is not forwarded", async () => {
  const statuses = [];
  const { cluster, port } = await started({ auditResponse: ({ status }) => void statuses.push(status) });
  const head = `POST /_bulk HTTP/1.1\r\nhost: x\r\ncontent-type: application/x-ndjson\r\ncontent-length: ${BULK.length * 2}\r\n\r\n`;
  connect(port, "127.0.0.1")
    .on("error", () => {})
    .resume()
    .end(head + BULK);
  await vi.waitFor(() => expect(statuses).toEqual([499]), 10_000);
  expect(cluster.seen).toEqual([]);
});

test("a response that is cut short does not look whole", async () => {
  const { cluster, url } = await started();
  cluster.answer = (_, response) => response.write('{"hits":', () => response.destroy());
  await expect(call(url, "GET", "/logs-1/_search")).rejects.toThrow(/aborted|hang up/);
});

test("a silent cluster gives 504", async () => {
  const { cluster, url } = await started({ timeoutMs: 50 });
  cluster.answer = () => {};
  expect((await call(url, "GET", "/logs-1/_search")).status).toBe(504);
});

test("a response is streamed, and ends at the cluster when the caller goes", async () => {
  const { cluster, url } = await started();
  const closed = new Promise((resolve) => {
    cluster.answer = (_, response) => response.on("close", resolve).write("first");
  });
  const [response] = await once(get(`${url}/logs-1/_search`), "response");
  expect(String(await once(response, "data"))).toBe("first");
  response.destroy();
  await closed;
});

test("a large response arrives whole", async () => {
  const { cluster, url } = await started();
  const answer = Array.from({ length: 500_000 }, (_, n) => n).join();
  cluster.answer = (_, response) => response.end(answer);
  expect((await call(url, "GET", "/logs-1/_search")).text === answer).toBe(true);
});

test.for([{}, { "transfer-encoding": "chunked" }])(
  "a body over the limit is refused by guard and streamed by precheck: %j",
  async (framing) => {
    const body = BULK.repeat(20_000);
    const send = (url) => {
      const init = "transfer-encoding" in framing ? { body: new Blob([body]).stream(), duplex: "half" } : { body };
      return fetch(`${url}/_bulk`, { method: "POST", headers: { "content-type": "application/x-ndjson" }, ...init });
    };
    const guarded = await started({ maxBodyBytes: 1000 });
    expect([(await send(guarded.url)).status, guarded.cluster.seen]).toEqual([413, []]);
    const prechecked = await started({ maxBodyBytes: 1000, mode: "precheck" });
    expect((await send(prechecked.url)).status).toBe(200);
    expect(prechecked.cluster.seen[0].body === body).toBe(true);
  },
);

test("a body parser in front of the gateway gets a clear error, and no empty request is forwarded", async () => {
  const { cluster, url } = await started(
    {},
    (gateway) => (request, response) => text(request).then(() => gateway(request, response)),
  );
  const answer = await call(url, "POST", "/logs-1/_delete_by_query", { body: '{"query":{"term":{"n":1}}}' });
  expect([answer.status, answer.text, cluster.seen]).toEqual([500, expect.stringContaining("body parser"), []]);
});

test("precheck refuses to lend a client certificate", () => {
  const options = {
    mode: "precheck",
    policy,
    upstream: "https://127.0.0.1:1",
    authenticate: () => null,
    tls: { cert: "x" },
  };
  expect(() => createNodeGateway(options)).toThrow("would lend");
});

// What the gateway takes from its host, in real workerd: streams, decompression, signing, timers and `fetch`.

import { request as send } from "node:http";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { Response } from "miniflare";
import { afterAll, expect, test } from "vitest";
import { startWorker } from "./workerd.js";

/** Answers with what it was sent. */
async function cluster(request) {
  const { pathname } = new URL(request.url);
  if (pathname.startsWith("/logs-slow")) await new Promise((resolve) => setTimeout(resolve, 4000));
  return Response.json({ _scroll_id: "S1", line: `${request.method} ${pathname}`, body: await request.text() });
}

const worker = await startWorker(fileURLToPath(new URL("scripts/gateway.ts", import.meta.url)), {
  outboundService: cluster,
});
afterAll(() => worker.dispose());

/** Not by `fetch`, which cannot send a body with GET. */
async function ask(mode, method, path, body = "", more = {}) {
  const headers = { "x-mode": mode, "content-type": "application/json", "content-length": body.length, ...more };
  const url = new URL(path, await worker.ready);
  const response = await new Promise((resolve, reject) =>
    send(url, { method, headers }, resolve).on("error", reject).end(body),
  );
  return { status: response.statusCode, ...JSON.parse(await text(response)) };
}

test.each(["guard", "precheck"])(
  "%s refuses, forwards the body of a GET, and gives up on a slow cluster",
  async (mode) => {
    expect(await ask(mode, "GET", "/payroll/_search")).toMatchObject({
      status: 403,
      error: { type: "security_exception" },
    });
    expect(await ask(mode, "GET", "/logs-1/_search", '{"size":1}')).toMatchObject({
      line: "POST /logs-1/_search",
      body: '{"size":1}',
    });
    expect((await ask(mode, "GET", "/logs-slow/_search")).status).toBe(504);
  },
);

test("a compressed body is read up to the limit", async () => {
  const post = (body) => ask("guard", "POST", "/logs-1/_search", body, { "content-encoding": "gzip" });
  expect((await post(gzipSync('{"size":1}'))).body).toBe('{"size":1}');
  expect((await post(gzipSync(" ".repeat(5000)))).status).toBe(413);
  expect((await post("not gzip")).status).toBe(400);
});

test("precheck streams a larger body on", async () => {
  const body = "x".repeat(300_000);
  expect((await ask("precheck", "POST", "/_bulk", body)).body).toBe(body);
});

test("a scroll id is sealed and opened", async () => {
  const { _scroll_id: scroll_id } = await ask("guard", "GET", "/logs-1/_search?scroll=1m");
  expect(scroll_id).not.toBe("S1");
  expect((await ask("guard", "POST", "/_search/scroll", JSON.stringify({ scroll_id }))).body).toBe(
    '{"scroll_id":"S1"}',
  );
});

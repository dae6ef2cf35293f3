// The core as a server uses it, with no Fetch objects.

import { expect, test } from "vitest";
import { GatewayCore } from "../../../gateway/internal.js";
import { POLICIES, userOf } from "../support.js";

async function send(mode, method, target, text = "") {
  let sent;
  const reply = await new GatewayCore({ mode, policy: POLICIES.elasticsearch }).handle({
    method,
    target,
    headers: { "content-type": "application/json" },
    usesFetch: false,
    clientAddress: () => undefined,
    authenticate: () => userOf("owner"),
    readBody: async () => new TextEncoder().encode(text),
    async send(request) {
      sent = request;
      return { base: "http://cluster.test", status: 200, headers: { "content-length": "2" }, stream: () => "a stream" };
    },
  });
  return { reply, sent };
}

test("the cluster's stream is handed back as it is", async () => {
  const { reply, sent } = await send("guard", "GET", "/logs-1/_count");
  expect(sent.target).toBe("/logs-1/_count");
  expect(reply).toEqual({ status: 200, headers: { "content-length": "2" }, body: "a stream" });
});

test("a GET keeps its body", async () => {
  const { sent } = await send("precheck", "GET", "/_plugins/_unknown", "{}");
  expect([sent.method, Buffer.from(sent.body).toString()]).toEqual(["GET", "{}"]);
});

test.each(["guard", "precheck"])("%s takes a raw path at its word", async (mode) => {
  expect((await send(mode, "DELETE", "/logs-1/")).reply.status).toBe(200);
  for (const target of ["/logs-1/_doc/%2E%2E", "/logs-1/_doc/..", "http://other.test/logs-1", "*"]) {
    expect(await send(mode, "DELETE", target)).toMatchObject({ reply: { status: 400 }, sent: undefined });
  }
});

import { once } from "node:events";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { createGateway } from "../../gateway/index.js";
import { gatewayOf, POLICIES, policyOf, requestOf, userOf } from "./support.js";

const SEARCH = "GET /logs-1/_search";
const OPTIONS = {
  mode: "guard",
  policy: POLICIES.elasticsearch,
  upstream: "http://cluster.test",
  authenticate: () => userOf("reader"),
};

const fail = () => {
  throw new Error("private detail");
};

/** A gateway whose own `fetch` reaches a server on loopback. */
async function inFrontOf(listener, options = {}) {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return gatewayOf("guard", {
    upstream: `http://127.0.0.1:${server.address().port}/es/`,
    fetch: undefined,
    ...options,
  });
}

describe("the upstream", () => {
  test("answers through the gateway, under its own path", async () => {
    const send = await inFrontOf(({ url }, response) => {
      response.writeHead(201, { "content-encoding": "gzip", warning: "299" }).end(gzipSync(url));
    });
    const { status, text, headers } = await send("reader", SEARCH);
    expect([status, text, headers.get("warning"), headers.get("content-encoding")]).toEqual([
      201,
      "/es/logs-1/_search",
      "299",
      null,
    ]);
  });

  test("that hangs up gives 502", async () => {
    const send = await inFrontOf(({ socket }) => socket.destroy());
    const { status, text } = await send("reader", SEARCH);
    expect([status, text.includes("127.0.0.1")]).toEqual([502, false]);
  });

  test("that is silent gives 504", async () => {
    const send = await inFrontOf(() => {}, { timeoutMs: 50 });
    expect(await send("reader", SEARCH)).toMatchObject({
      status: 504,
      reason: "the cluster did not answer within 50 ms",
    });
  });

  test("that stalls in a response that must be rewritten gives 504", async () => {
    const send = await inFrontOf((_, response) => response.write("{"), { timeoutMs: 200 });
    expect((await send("reader", "GET /logs-1/_alias")).status).toBe(504);
  });

  test("is not followed elsewhere", async () => {
    const send = await inFrontOf(({ url }, response) =>
      response.writeHead(url === "/moved" ? 200 : 307, { location: "/moved" }).end(),
    );
    expect((await send("reader", SEARCH)).status).toBe(307);
  });

  test("that refuses the guard's credentials is no fault of the caller's", async () => {
    const answer = () => new Response("no", { status: 401 });
    expect((await gatewayOf("guard", { answer })("reader", SEARCH)).status).toBe(502);
    expect((await gatewayOf("precheck", { answer })("reader", SEARCH)).status).toBe(401);
  });
});

test("an unknown caller gets the cluster's 401", async () => {
  const { status, headers, reason } = await gatewayOf("guard")(undefined, "GET /");
  expect([status, reason]).toEqual([401, "missing authentication credentials for REST request [/]"]);
  expect(headers.get("www-authenticate")).toMatch(/^Basic /);
  expect(headers.get("x-elastic-product")).toBe("Elasticsearch");
  expect((await gatewayOf("guard", { policy: POLICIES.opensearch })(undefined, "GET /")).text).toBe("Unauthorized");
});

test("the audit has the user, the verdict and each decision", async () => {
  const { event } = await gatewayOf("guard")("reader", "GET /payroll/_doc/1?routing=secret");
  expect(event).toEqual({
    method: "GET",
    path: "/payroll/_doc/1",
    user: userOf("reader"),
    outcome: "refused",
    status: 403,
    reason: expect.stringContaining("is unauthorized"),
    decisions: [
      {
        question: { action: "indices:data/read/get", indices: ["payroll"] },
        decision: { roles: ["reader"], allowed: false, denied: ["payroll"] },
      },
    ],
  });
});

describe.each(["guard", "precheck"])("%s", (mode) => {
  test.each([
    ["policy", 503],
    ["authenticate", 500],
    ["audit", 500],
  ])("forwards nothing when %s fails, and tells only the audit why", async (option, expected) => {
    const { status, text, forwarded, event } = await gatewayOf(mode, { [option]: async () => fail() })(
      "reader",
      SEARCH,
    );
    expect([status, forwarded, text.includes("private")]).toEqual([expected, undefined, false]);
    expect(event?.reason.includes("private detail")).toBe(option === "audit" ? undefined : true);
  });

  test("does not run a search whose body was lost", async () => {
    const { status, forwarded } = await gatewayOf(mode)("reader", SEARCH, undefined, { "content-length": "9" });
    expect([status, forwarded]).toEqual([400, undefined]);
  });

  test("sends the body of a GET with POST, but only where that is the same request", async () => {
    const methods = [];
    const fetch = async (_, { method }) => new Response(String(methods.push(method)));
    const handle = createGateway({ ...OPTIONS, mode, fetch, authenticate: () => userOf("owner") });
    // As workerd hands it over.
    const withBody = (path) => Object.defineProperty(requestOf(`POST ${path}`, {}), "method", { value: "GET" });
    expect((await handle(withBody("/logs-1/_search"))).status).toBe(200);
    expect((await handle(withBody("/logs-1/_doc/1"))).status).toBe(400);
    expect(methods).toEqual(["POST"]);
  });
});

test("a malformed user is refused everything", async () => {
  const send = gatewayOf("guard", { authenticate: () => ({ username: "owner", role: ["owner"] }) });
  expect(await send("owner", SEARCH)).toMatchObject({
    status: 403,
    reason: expect.stringContaining("unknown key `role`"),
  });
});

test("each request takes the policy of its moment", async () => {
  let policy = POLICIES.elasticsearch;
  const send = gatewayOf("guard", { policy: () => policy });
  expect((await send("reader", "GET /_search")).status).toBe(200);
  policy = policyOf("elasticsearch", {}, null);
  expect((await send("reader", "GET /_search")).reason).toContain("needs a catalog");
});

test.each([
  [{ mode: "gaurd" }, "`mode` must be"],
  [{ onAudit() {} }, "unknown option `onAudit`"],
  [{ authenticate: undefined }, "`authenticate` must be a function"],
  [{ upstream: "http://admin:pw@cluster.test" }, "credentials go in `upstreamHeaders`"],
  [{ upstream: "cluster.test:9200" }, "http or https URL"],
  [{ secret: "short" }, "at least 32 characters"],
  [{ maxBodyBytes: Number.NaN }, "positive whole number"],
])("the options %j are refused", (options, message) => {
  expect(() => createGateway({ ...OPTIONS, ...options })).toThrow(message);
});

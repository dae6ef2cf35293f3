import { describe, expect, test } from "vitest";
import { createGateway } from "../../gateway/index.js";
import { gatewayOf, POLICIES, requestOf, userOf } from "./support.js";

const SEARCH = "GET /logs-1/_search";
const OPTIONS = {
  policy: POLICIES.elasticsearch,
  upstream: "http://cluster.test",
  authenticate: () => userOf("reader"),
};

function answering(mode, status, headers, options = {}) {
  const answer = () => new Response("the cluster's text", { status, headers });
  return gatewayOf(mode, { answer, ...options })("reader", SEARCH);
}

describe("the gateway's own login", () => {
  test.each(["Authorization", "cookie", "x-api-key", "x-proxy-user", "es-secondary-authorization"])(
    "cannot be given to precheck as %s",
    (name) => {
      const options = { ...OPTIONS, mode: "precheck", upstreamHeaders: { [name]: "own" } };
      expect(() => createGateway(options)).toThrow("would lend that login to every caller");
    },
  );

  test("is not mistaken for a header that only routes a request", async () => {
    const send = gatewayOf("precheck", { upstreamHeaders: [["x-found-cluster", "7"]] });
    expect((await send("reader", SEARCH)).forwarded.headers["x-found-cluster"]).toBe("7");
  });

  test("does not come back in the headers of a response", async () => {
    const secrets = ["set-cookie", "authentication-info", "x-auth-token", "www-authenticate", "x-own"];
    const given = { ...Object.fromEntries(secrets.map((name) => [name, "own"])), "x-elastic-product": "Elasticsearch" };
    const { headers } = await answering("guard", 200, given, { upstreamHeaders: { "x-own": "own" } });
    expect([...headers.keys()]).toEqual(["content-type", "x-elastic-product"]);
  });

  test("is not the one that precheck uses, so each cookie reaches the caller", async () => {
    const { headers } = await answering("precheck", 200, [
      ["set-cookie", "a=1"],
      ["set-cookie", "b=2"],
    ]);
    expect(headers.getSetCookie()).toEqual(["a=1", "b=2"]);
  });
});

test.each([
  ["guard", "http://cluster.test/es/logs-2?a=1", "/logs-2?a=1"],
  ["guard", "https://cluster.test//other.test/", "/other.test/"],
  ["guard", "https://login.test/?ticket=own", null],
  ["guard", "//login.test/?ticket=own", null],
  ["precheck", "http://cluster.test/es/logs-2", "/logs-2"],
  ["precheck", "https://login.test/?ticket=caller", "https://login.test/?ticket=caller"],
])("%s shows a redirect to %s as one to %s", async (mode, location, shown) => {
  const { status, headers, text } = await answering(mode, 302, { location }, { upstream: "http://cluster.test/es" });
  expect([status, headers.get("location"), text !== ""]).toEqual([302, shown, mode === "precheck"]);
});

test("the headers that `Connection` names stop at the gateway", async () => {
  const given = { connection: "close, X-Hop", "x-hop": "1", "x-kept": "1" };
  const { forwarded, headers } = await gatewayOf("precheck", { answer: () => new Response("", { headers: given }) })(
    "reader",
    SEARCH,
    undefined,
    given,
  );
  expect([forwarded.headers["x-hop"], forwarded.headers["x-kept"]]).toEqual([undefined, "1"]);
  expect([headers.get("x-hop"), headers.get("x-kept")]).toEqual([null, "1"]);
});

test("precheck tells the cluster where the caller is, and the guard does not", async () => {
  const addressSeen = async (mode, headers) => {
    const { forwarded } = await gatewayOf(mode, { clientAddress: () => "192.0.2.7" })(
      "reader",
      SEARCH,
      undefined,
      headers,
    );
    return forwarded.headers["x-forwarded-for"];
  };
  expect(await addressSeen("precheck", {})).toBe("192.0.2.7");
  expect(await addressSeen("precheck", { "x-forwarded-for": "10.0.0.1" })).toBe("10.0.0.1, 192.0.2.7");
  expect(await addressSeen("guard", { "x-forwarded-for": "10.0.0.1" })).toBeUndefined();
});

test("a request whose caller has gone is not forwarded", async () => {
  const handle = createGateway({ ...OPTIONS, mode: "guard", fetch: () => expect.unreachable() });
  expect((await handle(new Request(requestOf(SEARCH), { signal: AbortSignal.abort() }))).status).toBe(499);
});

describe("a streamed response", () => {
  async function streamed(source) {
    let signal;
    const fetch = async (_, init) => {
      signal = init.signal;
      return new Response(new ReadableStream(source));
    };
    const response = await createGateway({ ...OPTIONS, mode: "guard", timeoutMs: 30, fetch })(requestOf(SEARCH));
    return { response, signal };
  }

  test("that stalls is cut off, and so is the request to the cluster", async () => {
    const { response, signal } = await streamed({ start: (controller) => controller.enqueue(new Uint8Array(1)) });
    await expect(response.text()).rejects.toThrow("did not answer within 30 ms");
    expect(signal.aborted).toBe(true);
  });

  test("waits for a slow caller", async () => {
    let count = 0;
    const pull = (controller) => (count++ < 5 ? controller.enqueue(Uint8Array.of(0x61)) : controller.close());
    const { response } = await streamed({ pull });
    await new Promise((resolve) => setTimeout(resolve, 80));
    expect(await response.text()).toBe("aaaaa");
  });
});

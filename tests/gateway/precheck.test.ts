import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { gatewayOf, lines, POLICIES, policyOf } from "./support.js";

const send = gatewayOf("precheck");
const sendToOpenSearch = gatewayOf("precheck", { policy: POLICIES.opensearch });

const refusal = (reason) => ({
  error: { root_cause: [{ type: "security_exception", reason }], type: "security_exception", reason },
  status: 403,
});

// The words are those of Elasticsearch 9.5.3 and OpenSearch 3.4.0.
test.each([
  [
    send,
    "GET /payroll/_search",
    "action [indices:data/read/search] is unauthorized for user [reader] with effective roles [reader] on indices [payroll], this action is granted by the index privileges [read,all]",
  ],
  [
    send,
    "GET /_cluster/health",
    "action [cluster:monitor/health] is unauthorized for user [reader] with effective roles [reader], this action is granted by the cluster privileges [monitor,manage,all]",
  ],
  [
    sendToOpenSearch,
    "GET /payroll/_search",
    "no permissions for [indices:data/read/search] and User [name=reader, backend_roles=[], requestedTenant=null]",
  ],
])("a refusal is the cluster's own: %#", async (through, line, reason) => {
  const { status, text, forwarded } = await through("reader", line);
  expect([status, JSON.parse(text), forwarded]).toEqual([403, refusal(reason), undefined]);
});

test.each([
  [send, "reader", "GET /logs-*/_search?q=a+b"],
  [send, undefined, "GET /payroll/_search"],
  [send, "reader", "POST /_sql", { query: "select 1" }],
  [send, "reader", "GET /payroll/_search?unknown=1"],
  [send, "reader", "GET /payroll/_search?ignore_unavailable=true"],
  [send, "reader", "GET /far:payroll/_search"],
  [send, "reader", "GET /payroll/_search", undefined, { "es-security-runas-user": "owner" }],
  [send, "reader", "POST /_search", { pit: { id: "P1" } }],
  [send, "reader", "POST /payroll/_search", "not JSON"],
  [send, "clerk", "GET /orders/_search"],
  [send, "shipper", "POST /events/_doc", {}],
  [send, "writer", "POST /_bulk", lines({ delete: { _index: "payroll", _id: "1" } })],
  [sendToOpenSearch, "reader", "GET /.kibana/_doc/1"],
  [sendToOpenSearch, "reader", "GET /payroll/_search", undefined, { securitytenant: "sales" }],
  [sendToOpenSearch, "reader", "POST /_search", { size: 0, aggs: { indices: { terms: { field: "_index" } } } }],
])(
  "what the cluster may allow is passed on as it is: %#",
  async (through, user, line, body = undefined, headers = {}) => {
    const { forwarded } = await through(user, line, body, { ...headers, authorization: "caller" });
    expect(forwarded).toMatchObject({
      line,
      body: typeof body === "object" ? JSON.stringify(body) : body,
      headers: { ...headers, authorization: "caller" },
    });
  },
);

test("a compressed body is judged, and passed on compressed", async () => {
  const post = (index) => {
    const body = gzipSync(JSON.stringify({ actions: [{ remove: { index, alias: "logs-a" } }] }));
    return send("keeper", "POST /_aliases", body, { "content-encoding": "gzip" }).then((result) => ({
      body,
      ...result,
    }));
  };
  const { body, forwarded } = await post("logs-1");
  expect([forwarded.bytes, forwarded.headers["content-encoding"]]).toEqual([body, "gzip"]);
  expect((await post("payroll")).status).toBe(403);
});

test("a body over the limit is streamed on whole, and the audit says why it was not judged", async () => {
  const body = lines({ delete: { _index: "payroll", _id: "1" } }).repeat(100);
  const { forwarded, event } = await gatewayOf("precheck", { maxBodyBytes: 10 })("nobody", "POST /_bulk", body);
  expect(forwarded.body).toBe(body);
  expect(event).toMatchObject({ outcome: "forwarded", reason: "the body is over the limit of 10 bytes" });
});

// OpenSearch 3.4.0 answers 403 by default, and an empty list with these two settings.
test("a search that follows the first check is left to a server that narrows it", async () => {
  const narrowing = policyOf("opensearch", { do_not_fail_on_forbidden: true, do_not_fail_on_forbidden_empty: true });
  const line = "GET /logs-1/_search_shards";
  expect((await sendToOpenSearch("keeper", line)).status).toBe(403);
  expect((await gatewayOf("precheck", { policy: narrowing })("keeper", line)).status).toBe(200);
});

import { deflateSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { gatewayOf, lines, NORTH, POLICIES, policyOf } from "./support.js";

const send = gatewayOf("guard");
const sendToOpenSearch = gatewayOf("guard", { policy: POLICIES.opensearch });

const LOOKUP = { terms: { id: { index: "payroll", id: "1", path: "id" } } };
const source = (body) => `source=${encodeURIComponent(JSON.stringify(body))}&source_content_type=application/json`;

async function expectRefusal(sending, status, reason) {
  const result = await sending;
  expect(result).toMatchObject({ status, forwarded: undefined, reason: expect.stringContaining(reason) });
}

describe("what is forwarded is what was checked", () => {
  test.each([
    ["GET /_search", "GET /logs-1,logs-2,logs-old/_search?ignore_unavailable=true"],
    ["GET /logs-*,-logs-old/_count", "GET /logs-1,logs-2/_count?ignore_unavailable=true"],
    ["GET /pay*/_search", "GET /*,-*/_search"],
    ["GET /logs-1,payroll/_search?ignore_unavailable=true", "GET /logs-1/_search?ignore_unavailable=true"],
    ["GET /%6Cogs-1/_search?%71=a+b%26index%3Dpayroll", "GET /logs-1/_search?q=a%20b%26index%3Dpayroll"],
    ["GET /payroll/%2e%2E/logs-1/./_search", "GET /logs-1/_search"],
    ["GET /logs-1/_doc/..%2F..%2Fpayroll%2F_doc%2F1", "GET /logs-1/_doc/..%2F..%2Fpayroll%2F_doc%2F1"],
    ["GET /logs-1/_doc/a+b%252e", "GET /logs-1/_doc/a%2Bb%252e"],
    ["GET /%3Clogs-%7Bnow%2Fy%7Byyyy%7D%7D%3E/_doc/1", `GET /logs-${new Date().getUTCFullYear()}/_doc/1`],
  ])("%s", async (line, expected) => {
    expect((await send("reader", line)).forwarded.line).toBe(expected);
  });

  test.each([
    ["GET /logs-1%2Cpayroll/_search", 403, "on indices [payroll]"],
    ["GET /logs-1/../payroll/_search", 403, "on indices [payroll]"],
    ["GET /logs-1%2F..%2Fpayroll/_search", 403, "the name [logs-1/../payroll]"],
    ["GET /logs-%252Cpayroll%20/_search", 403, "the name"],
    ["GET /logs-1,payroll/_doc/1", 403, "the name [logs-1,payroll]"],
    ["GET /logs-1::failures/_doc/1", 403, "the name"],
    ["GET /far:logs-1/_search", 403, "not a local index name"],
    ["GET //logs-1/_search", 403, "the route"],
    ["GET /logs-1/%5Fsearch", 403, "the route"],
    ["GET /logs-1/_doc/_search", 403, "the route"],
    ["GET /logs-%C0%AF/_search", 400, "not percent-encoded UTF-8"],
    ["GET /logs-1/_search?index=payroll", 403, "the parameter [index]"],
    ["GET /logs-1/_search?size=1;index=payroll", 403, "unescaped [;]"],
    ["GET /logs-1/_search?size=1&%73ize=2", 400, "[size] is repeated"],
    [`GET /logs-1/_search?${source({ query: LOOKUP })}`, 403, "terms lookup"],
    [`GET /logs-1/_doc/1?${source({})}`, 403, "[source] on this route"],
    ["GET /logs-1/_search?source={}&source_content_type=application/yaml", 403, "only JSON"],
  ])("%s is refused", (line, status, reason) => expectRefusal(send("reader", line), status, reason));

  test("[source] becomes the body", async () => {
    const { forwarded } = await send("reader", `GET /logs-1/_search?${source({ size: 1 })}`);
    expect(forwarded).toMatchObject({ line: "POST /logs-1/_search", body: '{"size":1}' });
    await expectRefusal(send("reader", `POST /logs-1/_search?${source({})}`, {}), 400, "both a body and [source]");
  });

  test.each([
    ["gzip", gzipSync],
    ["deflate", deflateSync],
  ])("a %s body is read, and sent plain", async (encoding, compress) => {
    const post = (body) => send("reader", "POST /logs-1/_search", body, { "content-encoding": encoding });
    const { forwarded } = await post(compress('{"size":1}'));
    expect([forwarded.body, forwarded.headers["content-encoding"]]).toEqual(['{"size":1}', undefined]);
    await expectRefusal(post(compress(JSON.stringify({ query: LOOKUP }))), 403, "terms lookup");
    await expectRefusal(post(compress("{}").subarray(0, 5)), 400, "damaged");
    await expectRefusal(post(compress(" ".repeat(11 * 2 ** 20))), 413, "limit of 10485760 bytes");
  });

  test.each([
    [`{"query":${JSON.stringify(LOOKUP)},"\\u0071uery":{}}`, {}, 400, "repeats a key"],
    ['{"size":1 /* }', {}, 400, "not closed"],
    ["{}{}", {}, 400, "not valid JSON"],
    ["\uFEFF{}", {}, 400, "not valid JSON"],
    [new Uint8Array([0x7b, 0xff, 0x7d]), {}, 400, "not UTF-8"],
    [`{"sort":${"[".repeat(5000)}${"]".repeat(5000)}}`, {}, 413, "limit of 200 levels"],
    ["{}", { "content-type": "application/yaml" }, 403, "only JSON"],
    ["{}", { "content-type": "application/json; charset=utf-16" }, 403, "only JSON"],
    ["{}", { "content-encoding": "br" }, 403, "content encoding [br]"],
    ["{}", { "es-security-runas-user": "elastic" }, 403, "the header"],
  ])("body %#", (body, headers, status, reason) =>
    expectRefusal(send("reader", "POST /logs-1/_search", body, headers), status, reason),
  );

  test("the caller's credentials make way for the gateway's", async () => {
    const sendAs = gatewayOf("guard", { upstreamHeaders: { authorization: "own" } });
    const given = { authorization: "caller", cookie: "a", "x-proxy-user": "admin", "x-opaque-id": "7" };
    const { forwarded } = await sendAs("reader", "GET /logs-1/_search", undefined, given);
    expect(forwarded.headers).toEqual({ authorization: "own", "x-opaque-id": "7", "accept-encoding": "identity" });
  });

  test("a body that is added has the version that the client accepts", async () => {
    const versioned = "application/vnd.elasticsearch+json; compatible-with=9";
    const { forwarded } = await send("regional", "GET /orders/_count", undefined, {
      accept: `${versioned},text/plain`,
    });
    expect(forwarded.headers).toMatchObject({ accept: versioned, "content-type": versioned });
  });
});

describe("whatever reaches into other indices is refused, unless an administrator asks", () => {
  test.each([
    [{ query: { bool: { must_not: [{ nested: { path: "a", query: LOOKUP } }] } } }, "terms lookup"],
    [{ query: { ...LOOKUP, rescore_query: {} } }, "terms lookup"],
    [{ query: { bool: { mustNot: LOOKUP } } }, "the key [mustNot]"],
    [{ post_filter: LOOKUP }, "terms lookup"],
    [{ sort: [{ a: { nested: { filter: LOOKUP } } }] }, "terms lookup"],
    [{ highlight: { fields: { script: { highlight_query: LOOKUP } } } }, "terms lookup"],
    [{ rescore: { query: { rescore_query: LOOKUP } } }, "terms lookup"],
    [{ aggs: { meta: { terms: {}, aggs: { b: { filter: LOOKUP } } } } }, "terms lookup"],
    [{ aggs: { a: { filters: { filters: { b: LOOKUP } } } } }, "terms lookup"],
    [{ query: { geo_shape: { a: { indexed_shape: { index: "payroll" } } } } }, "[indexed_shape]"],
    [{ query: { more_like_this: { like: { _index: "payroll" } } } }, "[more_like_this]"],
    [{ query: { wrapper: { query: "e30=" } } }, "the query [wrapper]"],
    [{ query: { percolate: {} } }, "the query [percolate]"],
    [{ aggs: { a: { inference: {} } } }, "the aggregation [inference]"],
    [{ runtime_mappings: { a: { type: "lookup", target_index: "payroll" } } }, "[target_index]"],
    [{ suggest: { a: { phrase: { collate: {} } } } }, "[collate]"],
    [{ retriever: {} }, "the key [retriever]"],
  ])("search %j", (body, reason) => expectRefusal(send("steward", "POST /logs-1/_search", body), 403, reason));

  test.each([
    ["PUT /logs-1/_doc/1?pipeline=a", {}, "[pipeline]"],
    ["POST /_msearch", lines({}, { query: LOOKUP }), "terms lookup"],
    ["POST /_msearch", lines({ indices: "payroll" }, {}), "the key [indices]"],
    ["POST /logs-1/_delete_by_query", { query: LOOKUP }, "terms lookup"],
    ["POST /_reindex", { source: { index: "a", remote: {} }, dest: { index: "b" } }, "[remote]"],
    ["POST /_reindex", { source: { index: "a" }, dest: { index: "b" }, script: {} }, "[script]"],
    ["PUT /a", { settings: { index: { final_pipeline: "a" } } }, "[final_pipeline]"],
    ["PUT /a/_settings", { "index.default_pipeline": "a" }, "pipeline"],
    ["PUT /a/_mapping", { runtime: { a: { type: "lookup" } } }, "type [lookup]"],
    ["PUT /a/_alias/b", { index: "payroll" }, "the key [index]"],
    ["PUT /a/_alias/b", { filter: LOOKUP }, "terms lookup"],
    ["PUT /_index_template/a", { template: { aliases: { b: { filter: LOOKUP } } } }, "terms lookup"],
    ["POST /_aliases", { actions: [{ add: { index: "*", alias: "a" } }] }, "the name [*]"],
    ["DELETE /logs-*", undefined, "a wildcard"],
    ["POST /_security/api_key", {}, "the route"],
  ])("%s %j", (line, body, reason) => expectRefusal(send("steward", line, body), 403, reason));

  test("a field may be named like a part of a query", async () => {
    const body = {
      query: { bool: { filter: [{ match: { query: { query: "a" } } }, { terms: { filter: [1] } }] } },
      aggs: { filter: { terms: { field: "a", include: { partition: 0, num_partitions: 2 } } } },
      rescore: { query: { rescore_query: { match_all: {} }, query_weight: 2 } },
    };
    expect((await send("reader", "POST /logs-1/_search", body)).forwarded.body).toBe(JSON.stringify(body));
  });
});

describe("writes", () => {
  test("need what the cluster might check", async () => {
    expect((await send("shipper", "POST /logs-1/_doc", {})).status).toBe(200);
    await expectRefusal(send("shipper", "PUT /logs-1/_doc/1", {}), 403, "index:op_type/index");
    await expectRefusal(send("shipper", "POST /logs-new/_doc", {}), 403, "auto_create");
    await expectRefusal(send("shipper", "POST /events/_doc", {}), 403, "mapping/auto_put");
  });

  test("a reindex names what it reads, and is checked on what it writes", async () => {
    const reindex = (index) => send("writer", "POST /_reindex", { source: { index: "*-1" }, dest: { index } });
    expect((await reindex("logs-2")).forwarded.body).toBe('{"source":{"index":["logs-1"]},"dest":{"index":"logs-2"}}');
    await expectRefusal(reindex("payroll"), 403, "on indices [payroll]");
  });

  test("an alias cannot lend its rights to an index", async () => {
    await expectRefusal(send("keeper", "PUT /logs-1/_alias/scratch-a"), 403, "the alias has more permissions");
    expect((await send("keeper", "PUT /logs-1/_alias/logs-a")).status).toBe(200);
  });
});

describe("restrictions", () => {
  test("a search is filtered, and its numbers keep their digits", async () => {
    const query = '{"term":{"id":9007199254740993}}';
    const { forwarded } = await send("regional", "POST /orders/_search", `{"query":${query},"search_after":[1.10]}`);
    const filter = JSON.stringify({ bool: { must: [{ match_all: {} }], filter: [NORTH] } });
    expect(forwarded.body).toBe(`{"query":{"bool":{"must":[${query}],"filter":[${filter}]}},"search_after":[1.10]}`);
  });

  test("each index has its own filter", async () => {
    const { forwarded } = await send("regional", "GET /logs-1,orders/_count");
    const [logs, orders] = JSON.parse(forwarded.body).query.bool.filter[0].bool.should.map(({ bool }) => bool.filter);
    expect(logs).toEqual([{ terms: { _index: ["logs-1"] } }, { match_all: {} }]);
    expect(orders).toMatchObject([{ terms: { _index: ["orders-1", "orders-2"] } }, { bool: { filter: [NORTH] } }]);
  });

  test.each([
    ["POST /orders/_search", { aggs: { a: { global: {} } } }, "[global]"],
    ["POST /orders/_search", { aggs: { a: { terms: { min_doc_count: "0" } } } }, "[min_doc_count]"],
    ["POST /orders/_search", { query: { bool: { filter: { script: {} } } } }, "[script]"],
    ["POST /orders/_search", { suggest: {} }, "[suggest]"],
    ["POST /orders/_search", { knn: {} }, "[knn]"],
    ["POST /orders-1/_update/1", { doc: {} }, "restrictions"],
    ["GET /_cat/count/orders", undefined, "restrictions"],
  ])("%s %j would show hidden documents", (line, body, reason) =>
    expectRefusal(send("regional", line, body), 403, reason),
  );

  test("fields cannot be hidden", () => expectRefusal(send("clerk", "GET /orders/_search"), 403, "field restrictions"));

  test("a write shows nothing", async () => {
    expect((await send("regional", "PUT /orders-1/_doc/1", {})).status).toBe(200);
  });

  test("aliases that the user may not see are taken out of the response", async () => {
    const answer = JSON.stringify({ "logs-2": { aliases: { north: {}, "logs-a": {} } } });
    const { text, forwarded } = await gatewayOf("guard", { answer })("reader", "GET /logs-2/_alias?format=yaml");
    expect([forwarded.line, text]).toEqual(["GET /logs-2/_alias", '{"logs-2":{"aliases":{"logs-a":{}}}}']);
  });
});

test("an index is not listed for an alias that the user may not see, even one called `error`", async () => {
  const answer = JSON.stringify({ error: { aliases: { north: {} } } });
  expect((await gatewayOf("guard", { answer })("reader", "GET /_alias/nor*")).text).toBe("{}");
});

describe("OpenSearch", () => {
  test("a wildcard is refused whole, or keeps the alias that it matched", async () => {
    await expectRefusal(sendToOpenSearch("reader", "GET /_search"), 403, "no permissions");
    expect((await sendToOpenSearch("reader", "GET /nor*/_search")).forwarded.line).toBe(
      "POST /north/_search?ignore_unavailable=true",
    );
    expect((await sendToOpenSearch("owner", "GET /_data_stream")).forwarded.line).toBe("GET /_data_stream/events");
  });

  test("a request that is narrowed to nothing runs on nothing", async () => {
    const policy = policyOf("opensearch", { do_not_fail_on_forbidden: true, do_not_fail_on_forbidden_empty: true });
    const { forwarded } = await gatewayOf("guard", { policy })("reader", "GET /payroll/_settings");
    expect(forwarded.line).toBe("GET /*,-*/_settings");
  });

  test("without a catalog no alias can be judged", () => {
    const policy = policyOf("opensearch", {}, null);
    return expectRefusal(gatewayOf("guard", { policy })("steward", "GET /logs-1/_search"), 403, "no catalog");
  });
});

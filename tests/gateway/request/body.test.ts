import { deflateRawSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { gatewayOf } from "../support.js";

const BODY = '{"size":1}';
const search = (body, headers = {}) => gatewayOf("guard")("reader", "POST /logs-1/_search", body, headers);

test.each([
  [BODY, { "content-type": 'application/json; charset="utf-8"' }],
  [BODY, { "content-type": "application/json;charset=UTF8" }],
  [deflateRawSync(BODY), { "content-encoding": "deflate" }],
  [gzipSync(BODY), { "content-encoding": "x-gzip" }],
])("a body is read as the servers read it: %#", async (body, headers) => {
  expect((await search(body, headers)).forwarded.body).toBe(BODY);
});

test("comments are removed, and strings are left alone", async () => {
  const body = '{ // "a"\n"query": /* {"wrapper": */ {"term": {"url": "\\"http://a/*b*/"}}}';
  expect(JSON.parse((await search(body)).forwarded.body)).toEqual({ query: { term: { url: '"http://a/*b*/' } } });
});

test("a body that says it is too long is refused unread", async () => {
  const { status, reason } = await search(BODY, { "content-length": "99000000" });
  expect([status, reason]).toEqual([413, "the body is over the limit of 10485760 bytes"]);
});

import { describe, expect, test } from "vitest";
import { gatewayOf, lines, POLICIES } from "./support.js";

const remove = (_index) => ({ delete: { _index, _id: "1" } });

test("a refused item is left out, and its error stands in its place", async () => {
  const answer = '{"errors":false,"items":[{"index":{"_seq_no":9007199254740993}},{"delete":{}}]}';
  const body = lines({ index: {} }, remove("payroll"), remove("payroll"), remove("logs-2"));
  const { text, forwarded } = await gatewayOf("guard", { answer })(
    "writer",
    "POST /logs-1/_bulk?filter_path=took",
    body,
  );
  expect(forwarded).toMatchObject({
    line: "POST /_bulk",
    body: lines({ index: { _index: "logs-1" } }, remove("payroll"), remove("logs-2")),
  });
  expect(text).toContain("9007199254740993");
  expect(JSON.parse(text)).toMatchObject({
    errors: true,
    items: [
      { index: {} },
      { delete: { _index: "payroll", _id: "1", status: 403, error: { type: "security_exception" } } },
      {},
    ],
  });
});

test("a batch that is granted whole is answered by the cluster alone", async () => {
  const send = gatewayOf("guard", { answer: "as it is" });
  const { text, forwarded } = await send("writer", "POST /_bulk?filter_path=took", `\n${lines(remove("logs-1"))}\n`);
  expect([text, forwarded.line, forwarded.body]).toEqual([
    "as it is",
    "POST /_bulk?filter_path=took",
    lines(remove("logs-1")),
  ]);
});

test("with no item left, the cluster is not asked", async () => {
  const { status, text, forwarded, event } = await gatewayOf("guard")(
    "reader",
    "POST /_msearch",
    lines({ index: "payroll" }, {}),
  );
  expect([status, forwarded, event.outcome]).toEqual([200, undefined, "refused"]);
  expect(JSON.parse(text).responses).toMatchObject([
    { status: 403, error: { root_cause: [{ type: "security_exception" }] } },
  ]);
});

test("each search and each document names its indices", async () => {
  const send = gatewayOf("guard");
  const searches = await send("reader", "POST /*-1/_msearch", lines({}, {}, { index: "pay*", routing: "a" }, {}));
  expect(searches.forwarded.body).toBe(
    lines({ index: "logs-1", ignore_unavailable: true }, {}, { index: "*,-*", routing: "a" }, {}),
  );
  const documents = await send("reader", "POST /logs-1/_mget", '{"ids":[9007199254740993]}');
  expect(documents.forwarded.body).toBe('{"docs":[{"_id":9007199254740993,"_index":"logs-1"}]}');
});

test("in OpenSearch a refused item fails the others of its index", async () => {
  const send = gatewayOf("guard", { policy: POLICIES.opensearch, answer: '{"items":[{}]}' });
  const index = (_index) => [{ index: { _index } }, {}];
  const { forwarded } = await send(
    "writer",
    "POST /_bulk",
    lines(...index("logs-1"), remove("logs-1"), ...index("logs-2")),
  );
  expect(forwarded.body).toBe(lines(...index("logs-2")));
});

test("an answer that does not fit the items is a 502", async () => {
  const send = gatewayOf("guard", { answer: '{"items":[]}' });
  expect((await send("writer", "POST /_bulk", lines(remove("logs-1"), remove("payroll")))).status).toBe(502);
});

test.each([
  ["_bulk", JSON.stringify(remove("logs-1")), 400, "end with a newline"],
  ["_bulk", `{"index":{"_index":"logs-1"}}\n\n${lines(remove("payroll"))}`, 400, "must be a document"],
  ["_bulk", lines({ ...remove("logs-1"), index: {} }), 400, "not one action"],
  ["_bulk", '{"delete":{"_index":"payroll","_index":"logs-1"}}\n', 400, "repeats a key"],
  ["_bulk", lines(remove(["logs-1"])), 400, "must be a string"],
  ["_bulk", "\n".repeat(200_001), 413, "limit of 200000 lines"],
  ["_msearch", `\n${lines({ index: "payroll" }, {}, {})}`, 400, "first line"],
  ["_msearch", lines({}, {}, {}), 400, "a header and a body"],
  ["_msearch", "{}\n".repeat(2002), 413, "limit of 1000 searches"],
  ["_mget", { ids: Array(100_001).fill(1) }, 413, "limit of 100000 documents"],
])("%s %# is refused whole", async (endpoint, body, status, reason) => {
  expect(await gatewayOf("guard")("writer", `POST /${endpoint}`, body)).toMatchObject({
    status,
    forwarded: undefined,
    reason: expect.stringContaining(reason),
  });
});

describe("a bulk request", () => {
  const answerEach = ({ body }) => Response.json({ errors: false, items: body.match(/^\{"index"/gm)?.map(() => ({})) });
  const statusesOf = (text) => JSON.parse(text).items.map(({ index }) => index?.status);
  const write = (metadata) => lines({ index: metadata }, {});

  test("is forwarded byte for byte, even with a document that is not UTF-8", async () => {
    const body = Buffer.from('{ "index": {"_id": null} }\r\n{"name":"Jos\xe9"}\r\n', "latin1");
    const { forwarded } = await gatewayOf("guard")("writer", "POST /logs-1/_bulk", body);
    expect([forwarded.line, forwarded.bytes]).toEqual(["POST /logs-1/_bulk", body]);
  });

  test("does not keep an index in its path that no item uses", async () => {
    const { forwarded } = await gatewayOf("guard")("writer", "POST /payroll/_bulk", write({ _index: "logs-1" }));
    expect(forwarded.line).toBe("POST /_bulk");
  });

  test("goes on without an item whose index cannot exist", async () => {
    const body = ["logs 1", "logs-1", "logs-*", "<logs-{never}>", "_logs"].map((_index) => write({ _index })).join("");
    const { text, forwarded } = await gatewayOf("guard", { answer: answerEach })("writer", "POST /_bulk", body);
    expect([forwarded.body, statusesOf(text)]).toEqual([write({ _index: "logs-1" }), [400, undefined, 400, 400, 400]]);
    expect(JSON.parse(text).items[0].index.error.type).toBe("invalid_index_name_exception");
  });

  test("may use only the pipelines that are listed", async () => {
    const send = gatewayOf("guard", { answer: answerEach, pipelines: ["geo"] });
    const body = ["geo", "reroute", "_none"].map((pipeline) => write({ pipeline })).join("");
    expect(statusesOf((await send("writer", "POST /logs-1/_bulk", body)).text)).toEqual([undefined, 403, undefined]);
    expect((await send("writer", "POST /logs-1/_bulk?pipeline=geo", write({}))).status).toBe(200);
    expect((await send("writer", "POST /logs-1/_bulk?pipeline=reroute", write({}))).reason).toContain("[reroute]");
    expect((await send("keeper", "PUT /logs-1/_settings", { "index.default_pipeline": "geo" })).status).toBe(200);
    expect((await send("keeper", "PUT /logs-1/_settings", { "index.final_pipeline": "reroute" })).status).toBe(403);
  });

  test("may have more lines where longer bodies are allowed", async () => {
    const body = write({}).repeat(100_001);
    const send = (maxBodyBytes) => gatewayOf("guard", { maxBodyBytes })("writer", "POST /logs-1/_bulk", body);
    expect((await send(undefined)).status).toBe(413);
    expect((await send(100 * 2 ** 20)).forwarded.bytes.length).toBe(body.length);
  });
});

// The forms in which a log may come, and what happens to lines that are damaged.

import { gzipSync } from "node:zlib";
import { replay } from "rolecast/analysis";
import { describe, expect, test } from "vitest";
import { elasticsearchEvent, linesOf, logOf, SEARCH } from "./lines.js";

const POLICY = { "roles.yml": "app: { cluster: [monitor] }" };
const EVENT = elasticsearchEvent("ann", ["app"], SEARCH, ["orders"], { opaque_id: "first" });
const LINE = linesOf([EVENT]);
const TIME = "2026-12-21T05:01:45.509Z";
const HITS = { took: 1, hits: { total: { value: 1 }, hits: [{ _id: "1", _source: EVENT }] } };
const AUDIT = { action: SEARCH, indices: ["orders"], user: { roles: ["app"] }, opaque_id: "first" };

test.each([
  ["a line without a line break", LINE.trim()],
  ["a log4j prefix", `[2026-12-21T05:01:45,509][INFO ][audit] ${LINE}`],
  ["a prefix with braces", `2026-12-21 05:01:45 INFO {node-1} audit - ${LINE}`],
  ["gzip", gzipSync(LINE)],
  ["a byte order mark and CRLF", `\uFEFF${LINE.trim()}\r\n`],
  ["UTF-16", Buffer.from(`\uFEFF${LINE}`, "utf16le")],
  ["chunks of one byte", [...Buffer.from(LINE)].map((byte) => Uint8Array.of(byte))],
  ["a search response", JSON.stringify(HITS)],
  ["an indented search response", JSON.stringify(HITS, null, 2)],
  ["a hit on each line", linesOf(HITS.hits.hits)],
  ["an indented list of events", JSON.stringify([EVENT], null, 2)],
  ["a shipper's wrapper", linesOf([{ stream: "stdout", log: LINE }])],
  [
    "nested ECS",
    linesOf([
      {
        "@timestamp": TIME,
        event: { action: "access_granted" },
        user: { name: "ann" },
        elasticsearch: { audit: AUDIT },
      },
    ]),
  ],
  [
    "partly dotted ECS",
    linesOf([
      { "@timestamp": TIME, "event.action": "access_granted", "user.name": "ann", "elasticsearch.audit": AUDIT },
    ]),
  ],
])("reads %s", async (_, content) => {
  const { newly_refused, log } = await replay(POLICY, { content });
  const group = {
    user: "ann",
    action: SEARCH,
    indices: ["orders"],
    requests: 1,
    first: TIME,
    last: TIME,
    ids: ["first"],
  };
  expect(newly_refused).toMatchObject([group]);
  expect(log).toMatchObject({ lines: 1, granted: 1, damaged: 0 });
});

describe("damage", () => {
  test.each([
    ["a line that is cut off", LINE.slice(0, 60)],
    ["a line without its start", LINE.slice(60, -1)],
    ["a lone brace", "{"],
    ["a lone bracket", "["],
    ["indices of the wrong type", JSON.stringify({ ...EVENT, indices: [1] })],
    ["a check without a user", JSON.stringify({ ...EVENT, "user.name": undefined })],
  ])("%s is counted, and the lines after it are read", async (_, damaged) => {
    const { log } = await replay(POLICY, { "a.json": `${LINE}${damaged}\n${LINE}INFO ${LINE}` });
    expect(log).toMatchObject({ granted: 3, damaged: 1, damaged_lines: [{ file: "a.json", line: 2 }] });
  });

  test.each([
    ["a file without a usable line", { good: LINE, bad: "hello\n" }, "`bad` has no usable audit log line"],
    ["a log without checks", logOf({ ...EVENT, "event.action": "connection_granted" }), "no grants and no refusals"],
    ["gzip that is cut off", { a: gzipSync(LINE).subarray(0, 40) }, "cannot unpack `a`"],
  ])("%s is an error", async (_, logs, message) => {
    const error = { name: "AuditLogError", message: expect.stringContaining(message) };
    await expect(replay(POLICY, logs)).rejects.toMatchObject(error);
  });
});

test("skips other events, internal users and child actions", async () => {
  const others = [
    { "event.action": "authentication_failed" },
    { "user.name": "_system" },
    { action: `${SEARCH}[phase/query]` },
  ];
  const { log } = await replay(POLICY, logOf(EVENT, ...others.map((other) => ({ ...EVENT, ...other }))));
  expect(log).toMatchObject({ granted: 1, skipped: 3 });
});

test("a period includes its start and not its end, in any zone", async () => {
  const times = ["2026-12-20T23:59:59,999+0000", "2026-12-21T01:00:00,000+0100", "2026-12-21T19:00:00,000-0500"];
  const logs = logOf(...times.map((timestamp) => ({ ...EVENT, timestamp })));
  const { log } = await replay(POLICY, logs, { since: new Date("2026-12-21"), until: new Date("2026-12-22") });
  expect(log).toMatchObject({ granted: 1, outside_period: 2, first: "2026-12-21T00:00:00.000Z" });
  await expect(replay(POLICY, logs, { since: new Date("2027") })).rejects.toThrow("no check in the selected period");
});

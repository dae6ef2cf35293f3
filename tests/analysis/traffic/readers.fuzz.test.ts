// The byte scanner must read any log as `JSON.parse` does.

import fc from "fast-check";
import { expect } from "vitest";
import { Collector } from "../../../analysis/audit-log/lines/collector.js";
import { ParsedLines } from "../../../analysis/audit-log/lines/parsed-lines.js";
import { ScannedLines } from "../../../analysis/audit-log/lines/scanned-lines.js";
import { testProperty } from "../../support/property.js";
import { BULK_SHARD, elasticsearchEvent, openSearchEvent, SEARCH } from "./lines.js";

const name = fc.constantFrom("a", "logs-1", "logs-2", "é", 'q"{', "\\", "");
const names = fc.array(name, { maxLength: 3 });
const time = fc.constantFrom(
  ...["05:01:45,509+0000", "05:01:07,001+0000", "05:01:61,000+0000", "05:01:45,509+0100", "05:02:00Z", "soon"].map(
    (clock) => `2026-12-21T${clock}`,
  ),
  1_797_829_305_509,
);
const odd = fc.constantFrom(null, 1, true, [], ["a"], [1], {}, "a");

const changes = fc.record(
  {
    timestamp: time,
    "@timestamp": time,
    "event.action": fc.constantFrom("access_denied", "run_as_granted", "authentication_success", ["access_granted"]),
    "request.id": fc.oneof(name, odd),
    opaque_id: fc.oneof(name, odd),
    "url.path": fc.constantFrom("/logs-*/_search", "/a/_search"),
    "user.run_as.name": name,
    user: fc.oneof(fc.record({ name, roles: names }), odd),
    elasticsearch: fc.record({ audit: fc.record({ indices: fc.oneof(names, odd), "request.id": name }) }),
    audit_transport_headers: fc.record({ "X-Opaque-Id": name }),
    audit_request_remote_address: name,
    unknown: fc.jsonValue({ maxDepth: 2 }),
  },
  { requiredKeys: [] },
);
const someChanges = fc
  .tuple(changes, fc.nat(2 ** 12))
  .map(([all, mask]) => Object.fromEntries(Object.entries(all).filter((_, position) => mask & (1 << position))));
const event = fc
  .tuple(fc.boolean(), name, fc.constantFrom(SEARCH, BULK_SHARD), names, someChanges)
  .map(([isElasticsearch, user, action, indices, more]) =>
    isElasticsearch
      ? elasticsearchEvent(user, ["app"], action, indices, more)
      : openSearchEvent(user, action, indices, more),
  );

const SPELLINGS = [
  (line) => line,
  (line) => line,
  (line) => `[2026-12-21T05:01:45,509][INFO ] ${line}\r`,
  (line) => `INFO {node} ${line}`,
  (line) => line.replaceAll('","', '" , "'),
  (line) => line.replace("user", "\\u0075ser").replace("logs", "l\\u006fgs"),
  (line) => `${line.slice(0, -1)},"user.name":"again"}`,
  (line, at) => line.slice(0, at),
  (line, at) => line.slice(0, at) + line.slice(at + 1),
  (line) => line + line,
  (line) => `{"_source":${line}}`,
  (line) => `[\n${line}\n]`,
];
const line = fc
  .tuple(event, fc.constantFrom(...SPELLINGS), fc.nat(300))
  .map(([value, spell, at]) => spell(JSON.stringify(value), at));

async function read(feed) {
  const collector = new Collector({ readsAddresses: true });
  const parsed = new ParsedLines(collector, "audit.json");
  feed(collector, parsed);
  parsed.end();
  const log = collector.finish();
  const usages = await Promise.all(log.checks.map((check) => log.usageOf([check])));
  return { summary: log.summary, checks: log.checks.map((check, at) => JSON.stringify([check, usages[at]])).sort() };
}

testProperty(
  "the scanner and JSON.parse find the same checks, requests, times and damage",
  fc.asyncProperty(fc.array(line, { minLength: 10, maxLength: 40 }), async (lines) => {
    const text = [...lines, ...lines].join("\n");
    const bytes = new TextEncoder().encode(`${text}\n`);
    const scanned = await read((collector, parsed) => new ScannedLines(collector, true).read(bytes, 0, parsed));
    const plain = await read((_, parsed) => {
      for (const [position, each] of text.split("\n").entries()) parsed.read(each, position + 1);
    });
    expect(scanned).toEqual(plain);
  }),
  25,
);

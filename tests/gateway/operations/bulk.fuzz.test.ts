// The scanner's way through a bulk body must find what the full reading finds, or give up.

import fc from "fast-check";
import { expect, test } from "vitest";
import { scanDestinations } from "../../../gateway/operations/bulk/scan.js";
import { readWrites } from "../../../gateway/operations/bulk/writes.js";
import { readCall } from "../../../gateway/request/call.js";
import { testProperty } from "../../support/property.js";

const mostly = (usual, ...odd) => fc.oneof({ weight: 30, arbitrary: usual }, fc.constantFrom(...odd));

const ODD_VALUES = [
  "null",
  "7",
  "01",
  "true",
  '""',
  "[]",
  '["a"]',
  '{"a":1,"a":2}',
  '"\\u0061"',
  '"\\ud800"',
  '"é"',
  '"7"',
];
const value = mostly(
  fc.constantFrom('"a"', '"b"', '"logs-1"', '"a b"', '"<a-{now/y}>"', '"null"', "null"),
  ...ODD_VALUES,
);
const key = mostly(
  fc.constantFrom("_index", "_index", "_id", "_type", "pipeline", "version_type", "routing", "version"),
  ...["_source", "dynamic_templates", "unknown", "\\u005findex", "_INDEX"],
);
const metadata = fc
  .uniqueArray(fc.tuple(key, value), { maxLength: 3, selector: ([name]) => name })
  .map((members) => `{${members.map(([name, text]) => `"${name}":${text}`).join(",")}}`);
const document = mostly(fc.constantFrom("{}", '{"delete":{"_index":"z"}}', "not JSON", '{"a":"é"}\r'), "", " \r");
const item = fc
  .tuple(mostly(fc.constantFrom("index", "create", "update", "delete"), "upsert", "Index"), metadata, document)
  .map(([kind, members, line]) => `{"${kind}":${members}}\n${kind === "delete" ? "" : `${line}\n`}`);

const INSERTS = [
  "",
  "\n",
  "\r",
  " ",
  "\t",
  '"',
  "\\",
  "{",
  "}",
  ",",
  "\0",
  "\xff",
  "\xef\xbb\xbf",
  '"_index":"z",',
  '"delete":{},',
];
const edit = fc.option(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...INSERTS)), { freq: 2 });

const body = fc.tuple(fc.array(item, { minLength: 1, maxLength: 6 }), edit).map(([items, change]) => {
  const whole = Buffer.from(items.join(""));
  if (!change) return whole;
  const at = change[0] % (whole.length + 1);
  return Buffer.concat([whole.subarray(0, at), Buffer.from(change[2], "latin1"), whole.subarray(at + change[1])]);
});

function callOf(bytes, target = "/path/_bulk") {
  const settings = { dialect: "elasticsearch", maxBodyBytes: 2 ** 20, allowsPipeline: (name) => name === "a" };
  return readCall({ method: "POST", target, headers: { "content-type": "application/json" } }, bytes, settings);
}

function outcomeOf(read) {
  try {
    const destinations = read();
    return destinations && [...destinations].map(({ refusal, ...rest }) => ({ ...rest, refusal: refusal?.message }));
  } catch ({ message }) {
    return message;
  }
}

/** Says whether the scan got to the end. */
function compare(call) {
  const scanned = outcomeOf(() => scanDestinations(call));
  if (scanned === undefined) return false;
  expect(scanned).toEqual(outcomeOf(() => new Set(readWrites(call).map(({ destination }) => destination))));
  if (typeof scanned === "string") return false;
  // The scanned body is forwarded whole, so the items must cover each of its bytes.
  expect(readWrites(call).reduce((sum, { start, end }) => sum + end - start, 0)).toBe(call.bytes.length);
  return true;
}

testProperty(
  "a scan finds the destinations and the errors of a full reading",
  fc.property(body, fc.constantFrom("/_bulk", "/path/_bulk"), (bytes, target) => void compare(callOf(bytes, target))),
  2000,
);

test("a good share of those bodies is scanned to the end", () => {
  const bodies = fc.sample(body, { numRuns: 300, seed: 1 });
  expect(bodies.filter((bytes) => compare(callOf(bytes))).length).toBeGreaterThan(100);
});

test("a body longer than the scanner's window is scanned, with a document that is longer too", () => {
  const items = Array.from(
    { length: 9000 },
    (_, id) => `{"index":{"_id":"${id}","_index":"a${id % 3}"}}\n{"n":${id}}\n`,
  );
  items.splice(4000, 0, `{"create":{}}\n{"text":"${"x".repeat(300_000)}"}\n`);
  expect(compare(callOf(Buffer.from(items.join(""))))).toBe(true);
});

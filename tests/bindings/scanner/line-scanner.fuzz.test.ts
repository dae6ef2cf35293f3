// The scanner agrees with `JSON.parse` on every line that it accepts, and accepts the lines that it should.

import { isUtf8 } from "node:buffer";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  LineScanner,
  VALUE_ABSENT,
  VALUE_OBJECT,
  VALUE_OTHER,
  VALUE_TEXT,
  VALUE_TEXTS,
} from "../../../dist/bindings/internal.js";
import { mutated } from "../../support/mutations.js";
import { testProperty } from "../../support/property.js";

const FIELDS = ["a", "user.name", "user.roles", "a_key_of_more_than_sixteen_bytes"];
const skipping = new LineScanner({ fields: FIELDS, unknownKeys: "skip" });

/** For each line, the values of the fields, or `unusual`. */
function scan(input, scanner = skipping) {
  const lines = [];
  for (scanner.open(Buffer.from(input)); scanner.hasLine(); ) {
    lines.push(scanner.scanLine() ? FIELDS.map((path) => scanner.value(scanner.field(path))) : "unusual");
  }
  return lines;
}

function parse(bytes) {
  const object = JSON.parse(new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes));
  expect(Array.isArray(object)).toBe(false);
  return FIELDS.map((path) => path.split(".").reduce((value, key) => value?.[key], object));
}

const text = fc.oneof(fc.string({ maxLength: 40 }), fc.string({ unit: "binary", maxLength: 6 }));
const value = fc.oneof(text, fc.array(text), fc.double(), fc.jsonValue({ maxDepth: 2 }));
const some = (model) => fc.record(model, { requiredKeys: [] });
const line = fc
  .tuple(
    some({ other: value, a: value, user: some({ name: value, id: value, roles: value }), [FIELDS[3]]: value }),
    fc.boolean(),
  )
  .map(([object, isSpaced]) => Buffer.from(JSON.stringify(object, null, isSpaced ? "\t" : "").replaceAll("\n", "\r ")));

testProperty(
  "a generated line is accepted, with the values that JSON.parse finds",
  fc.property(line, (bytes) => {
    expect(scan(bytes)).toEqual([parse(bytes)]);
  }),
);

testProperty(
  "a damaged line is unusual, or has the values that JSON.parse finds",
  fc.property(mutated(line), (bytes) => {
    for (skipping.open(bytes); skipping.hasLine(); ) {
      if (!skipping.scanLine()) continue;
      const values = FIELDS.map((path) => skipping.value(skipping.field(path)));
      expect(values).toEqual(parse(bytes.subarray(skipping.lineStart, skipping.lineEnd)));
    }
  }),
  2000,
);

const edgeByte = fc.constantFrom(
  10,
  65,
  0x7f,
  0x80,
  0x8f,
  0x90,
  0x9f,
  0xa0,
  0xbf,
  0xc1,
  0xc2,
  0xe0,
  0xed,
  0xef,
  0xf0,
  0xf4,
  0xf5,
);

testProperty(
  "skipLine finds each line's end, and tells valid UTF-8",
  fc.property(fc.nat(40), fc.array(edgeByte, { maxLength: 5 }), (padding, tail) => {
    const bytes = Buffer.from([...Buffer.alloc(padding, "x"), ...tail, 10]);
    const found = [];
    for (skipping.open(bytes); skipping.hasLine(); )
      found.push([skipping.skipLine(), skipping.lineEnd - skipping.lineStart]);
    const lines = bytes.toString("latin1").split("\n").slice(0, -1);
    expect(found).toEqual(lines.map((each) => [isUtf8(Buffer.from(each, "latin1")), each.length]));
  }),
  2000,
);

test.each([
  "",
  "[]",
  "{} {}",
  '{"a":1,"a":1}',
  '{"user":{},"user":{"name":"x"}}',
  '{"\\u0061":1}',
  '{"a":["x",]}',
  '{"a":1,}',
  ...["01", "1.", "-", "1e", "+1", "fals", "nul", '"\\x"', '"\\u12g4"', '"\t"'].map((bad) => `{"other":${bad}}`),
  `{"other":${"[".repeat(40)}${"]".repeat(40)}}`,
])("%j is unusual, and the next line is still read", (unusual) => {
  expect(scan(`${unusual}\n{"a":"x"}`)).toEqual(["unusual", ["x", undefined, undefined, undefined]]);
});

test("an unknown key is unusual where it is not to be skipped", () => {
  const strict = new LineScanner({ fields: FIELDS, unknownKeys: "unusual" });
  const lines = scan('{"b":1}\n{"user":{"id":1}}\n{"user.name":1}\n{"a":{"b":1}}', strict);
  expect(lines).toEqual(["unusual", "unusual", "unusual", [{ b: 1 }, undefined, undefined, undefined]]);
});

test("a prefix is skipped only on request", () => {
  const lenient = new LineScanner({ fields: FIELDS, unknownKeys: "skip", skipsPrefix: true });
  const input = '[INFO] no object\n[INFO] {"a":"x"}';
  expect(scan(input, lenient)).toEqual(["unusual", ["x", undefined, undefined, undefined]]);
  expect(scan(input)).toEqual(["unusual", "unusual"]);
});

test("a dotted key is the same field as a nested one", () => {
  const dotted = new LineScanner({ fields: FIELDS, unknownKeys: "skip", dottedKeys: true });
  const lines = scan('{"user.name":"x","user":{"roles":["r"]}}\n{"user.name":"x","user":{"name":"y"}}', dotted);
  expect(lines).toEqual([[undefined, "x", ["r"], undefined], "unusual"]);
});

test.each([
  ["{}", VALUE_ABSENT],
  ['{"a":"é"}', VALUE_TEXT],
  ['{"a":[]}', VALUE_TEXTS],
  ['{"a":{}}', VALUE_OBJECT],
  ['{"a":"\\n"}', VALUE_OTHER],
  ['{"a":["x",1]}', VALUE_OTHER],
])("%s has a value of kind %i", (json, kind) => {
  skipping.open(Buffer.from(json));
  expect([skipping.scanLine(), skipping.kind(skipping.field("a"))]).toEqual([true, kind]);
});

test("positions and texts are right across windows, beside a line that is too long, and with a full text cache", () => {
  const names = Array.from({ length: 30_000 }, (_, i) => (i === 20_000 ? "x".repeat(300_000) : `name-${i % 9000}`));
  const bytes = Buffer.from(names.map((name) => `{"a":"${name}"}\n`).join(""));
  const field = skipping.field("a");
  const found = [];
  for (skipping.open(bytes); skipping.hasLine(); ) {
    if (!skipping.scanLine()) found.push(skipping.lineEnd - skipping.lineStart);
    else found.push(`${skipping.text(field)} ${bytes.subarray(skipping.start(field), skipping.end(field))}`);
  }
  expect(found).toEqual(names.map((name) => (name.length > 100 ? name.length + 8 : `${name} ${name}`)));
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { parseExactObject, writeExact } from "../../../gateway/request/exact-json.js";
import { testProperty } from "../../support/property.js";

test("numbers keep their digits, and strings that look like them stay strings", () => {
  const text = '{"a":[9007199254740993,0.99999999999999999999,1.0,1E400,-0,2.5],"1.0":"1.0","b":"\\",1.0,\\\\ud8001"}';
  expect(writeExact(parseExactObject(text))).toBe(text);
});

test("a number that would be rounded is not parsed as a number", () => {
  expect(parseExactObject('{"a": 0.99999999999999999999, "b": 1}')).toEqual({ a: expect.any(String), b: 1 });
});

testProperty(
  "JSON keeps its meaning when it is parsed and written again",
  fc.property(fc.dictionary(fc.string(), fc.jsonValue()), fc.nat(2), (value, indent) => {
    expect(writeExact(parseExactObject(JSON.stringify(value, null, indent)))).toBe(JSON.stringify(value));
  }),
);

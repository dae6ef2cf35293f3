import { expect, test } from "vitest";
import { example, isEmpty, isSubset, matches } from "../../../compiler/automata/language.js";
import { parseLucenePattern as parse } from "../../../compiler/patterns/elasticsearch.js";
import { LimitError } from "../../../compiler/patterns/error.js";
import { parseJavaPattern } from "../../../compiler/patterns/search-guard.js";

test.each([
  ["logs-?*", "logs-x"],
  ["/[^a-z]{2}/", "11"],
  ["/[^\u0000-~]/", "à"],
  ["/a.*&.*b&~(ab)/", "axb"],
  ["/a+&b+/", undefined],
])("an example of %s is %s", (pattern, text) => {
  expect(example(parse(pattern))).toBe(text);
});

test("no text holds a lone surrogate", () => {
  expect(isEmpty(parseJavaPattern("/[^\\x00-\\ud7ff\\ue000-\\x{10ffff}]/"))).toBe(true);
});

test("a pattern that explodes can still be matched, but not compared", () => {
  const exploding = parse("/(a|b)*a(a|b){30}/");
  expect(matches(exploding, `ba${"b".repeat(30)}`)).toBe(true);
  expect(matches(exploding, `ab${"b".repeat(30)}`)).toBe(false);
  expect(() => isSubset(exploding, parse("/[ab]*/"))).toThrow(LimitError);
});

test("a variable has no language", () => {
  expect(() => matches({ kind: "variable", name: "user.name", value: "" }, "ann")).toThrow(LimitError);
});

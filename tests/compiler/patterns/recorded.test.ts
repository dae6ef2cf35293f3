// The parsers against what the real engines answered. An answer has a digit for each of `texts`: 1 if it matches.

import { describe, expect, test } from "vitest";
import { foldCase, normalizeDn } from "../../../compiler/patterns/dn.js";
import { parseLucenePattern } from "../../../compiler/patterns/elasticsearch.js";
import { PatternError } from "../../../compiler/patterns/error.js";
import { parseJavaPattern } from "../../../compiler/patterns/search-guard.js";
import { naiveMatches } from "../../support/naive-matcher.js";
import dn from "./recorded/dn.json";
import java from "./recorded/java.json";
import lucene from "./recorded/lucene.json";

describe.each([
  { ...lucene, parse: parseLucenePattern },
  { ...java, parse: parseJavaPattern },
])("as $answeredBy", ({ texts, answers, parse }) => {
  test.each(Object.entries(answers))("%j", (pattern, answer) => {
    if (answer === "refused") return expect(() => parse(pattern)).toThrow(PatternError);
    const syntax = parse(pattern);
    expect(texts.filter((text) => naiveMatches(syntax, text))).toEqual(texts.filter((_, at) => answer[at] === "1"));
  });
});

test.each(Object.entries(dn.answers))("the normal form of %j is %j", (text, normal) => {
  expect(normalizeDn(text) ?? null).toBe(normal);
});

test.each([
  ["Admins", "aDMINS", true],
  ["Yıldız", "yildiz", true],
  ["İ", "i", true],
  ["ΟΔΟΣ", "οδος", true],
  ["\u212a", "k", true],
  ["straße", "STRASSE", false],
  ["é", "e", false],
])("%s equals %s but for case: %s", (a, b, isEqual) => {
  expect(foldCase(a) === foldCase(b)).toBe(isEqual);
});

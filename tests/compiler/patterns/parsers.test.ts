import { describe, expect, test } from "vitest";
import { parseLucenePattern } from "../../../compiler/patterns/elasticsearch.js";
import { parseJavaPattern } from "../../../compiler/patterns/search-guard.js";
import { ANY_STRING, literal, sequence } from "../../../compiler/patterns/syntax.js";
import { allStrings, naiveMatches } from "../../support/naive-matcher.js";

function errorOf(parse, pattern) {
  try {
    parse(pattern);
  } catch (problem) {
    return problem;
  }
}

test.each([
  [parseLucenePattern, "logs-*"],
  [parseLucenePattern, "/logs-.*/"],
  [parseLucenePattern, '/"logs"\\-@/'],
  [parseJavaPattern, "logs-**"],
  [parseJavaPattern, "/(?s)^logs-.*$/"],
  [parseJavaPattern, "/\\Qlogs-\\E(\\S|\\s)*/"],
])("%# a prefix is a literal and any run, however it is written", (parse, pattern) => {
  expect(parse(pattern)).toEqual(sequence([literal("logs-"), ANY_STRING]));
  expect(parse(pattern).parts[1]).toBe(ANY_STRING);
});

test("a Search Guard wildcard counts UTF-16 units", () => {
  const texts = allStrings("ab😀", 4);
  for (const pattern of allStrings("a?*", 5)) {
    const byUnits = new RegExp(`^${pattern.replaceAll("?", ".").replaceAll("*", ".*")}$`);
    const syntax = parseJavaPattern(pattern);
    expect(
      texts.filter((text) => naiveMatches(syntax, text) !== byUnits.test(text)),
      pattern,
    ).toEqual([]);
  }
});

test("a Lucene interval holds its numbers and no others", () => {
  for (const [low, high] of [
    [0, 9],
    [7, 103],
    [19, 200],
    [99, 100],
    [120, 129],
  ]) {
    const syntax = parseLucenePattern(`/<${low}-${high}>/`);
    const held = Array.from({ length: 1100 }, (_, number) => number).filter((number) =>
      naiveMatches(syntax, `${number}`),
    );
    expect(held).toEqual(Array.from({ length: high - low + 1 }, (_, at) => low + at));
  }
});

describe("a variable", () => {
  const name = { kind: "variable", name: "user.name", value: "" };

  test.each([
    [["home-", name, "-*"], "home-a*-1", "home-ab-1"],
    [["/(x|", name, ")+/"], "a*xa*", "aa"],
    [["/\\Q.", name, ".\\E/"], ".a*.", "xa*x"],
    [["/", name, "{2}/"], "a*a*", "a**"],
  ])("%# is one literal token", (pieces, matching, other) => {
    const syntax = parseJavaPattern(pieces);
    expect(naiveMatches(syntax, matching, { "user.name": "a*" })).toBe(true);
    expect(naiveMatches(syntax, other, { "user.name": "a*" })).toBe(false);
  });

  test.each([
    [["/[", name, "]/"], "a variable inside `[...]`"],
    [["/(?i)", name, "/"], "a variable under `(?i)`"],
    [["/.*(?<!", name, ")/"], "a look-behind of unlimited length"],
  ])("%# is refused where it cannot be one", (pieces, construct) => {
    expect(errorOf(parseJavaPattern, pieces).message).toContain(construct);
  });
});

test.each([
  ["/(a)\\1/", "a back-reference (`\\1`)"],
  ["/(?<n>a)\\k<n>/", "a back-reference (`\\k`)"],
  ["/(a|ab)++c/", "a possessive quantifier"],
  ["/(?>a|ab)c/", "an atomic group"],
  ["/(^|a){2}/", "a count on a group that may match only an anchor"],
  ["/.*(?<=a.)/", "a look-behind that can match characters above U+FFFF"],
  ["/.*(?<=(a|b){2})/", "a repeated group in a look-behind"],
  ["/\\X/", "a grapheme cluster"],
  ["/\\p{InGreek}/", "the property `InGreek`"],
  ["/[a&&]/", "`&&` with nothing on one side"],
  ["/(?iu)aß/", "`ß` under `(?iu)`"],
])("%s is refused by name", (pattern, construct) => {
  expect(errorOf(parseJavaPattern, pattern)).toMatchObject({
    code: "unsupported-regex",
    message: expect.stringContaining(`uses ${construct}`),
  });
});

test.each([
  [parseLucenePattern, "/logs", "the pattern `/logs` starts with `/` but does not end with one", 0],
  [parseLucenePattern, "/a)b/", "the regexp `/a)b/` has a `)` that closes nothing", 2],
  [parseLucenePattern, "/[ab/", "the regexp `/[ab/` has a `[` that is not closed", 4],
  [parseJavaPattern, "/a)b/", "the regex `/a)b/` has a `)` that closes nothing", 2],
  [parseJavaPattern, "/", "the pattern `/` opens a regex but does not close it", 0],
])("%# a problem has its words, its spot and a way out", (parse, pattern, message, offset) => {
  expect(errorOf(parse, pattern)).toMatchObject({ code: "invalid-pattern", message, offset, help: expect.any(String) });
});

describe.each([parseLucenePattern, parseJavaPattern])("the limits of parser %#", (parse) => {
  const nested = (depth, closer = ")") => `/${"(".repeat(depth)}a${closer.repeat(depth)}/`;

  test.each([
    ["a".repeat(10_000), "a".repeat(10_001), "limit of 10000 characters"],
    ["/a{1000}/", "/a{1,1001}/", "limit of 1000 times"],
    [nested(100), nested(101), "limit of 100"],
    [nested(60, "+b|c)"), nested(70, "+b|c)"), "limit of 200"],
  ])("%#", (within, past, limit) => {
    expect(errorOf(parse, within)).toBeUndefined();
    expect(errorOf(parse, past)).toMatchObject({ code: "pattern-limit", message: expect.stringContaining(limit) });
  });

  test("half a surrogate pair is refused", () => {
    expect(errorOf(parse, "a\ud83d*").message).toContain("half of a surrogate pair");
  });
});

test.each([
  [parseLucenePattern, `/a${"+".repeat(9000)}/`, "limit of 200"],
  [parseLucenePattern, `/${"(a&b.)*|".repeat(21)}c/`, "limit of 20 stars"],
  [parseJavaPattern, `/${"[".repeat(4000)}a${"]".repeat(4000)}/`, "limit of 100"],
  [parseJavaPattern, `/${"(?:a(?=".repeat(40)}b${")){1,2}+".repeat(40)}/`, "limit of 100000 parts"],
  [parseJavaPattern, "?".repeat(1001), "limit of 1000 times"],
])("%# what would grow without bound is refused", (parse, pattern, limit) => {
  expect(errorOf(parse, pattern)).toMatchObject({ code: "pattern-limit", message: expect.stringContaining(limit) });
});

import { expect, test } from "vitest";
import { buildScanners } from "../../../compiler/automata/scanners.js";
import { parseLucenePattern } from "../../../compiler/patterns/elasticsearch.js";
import { oneOf } from "../../../compiler/patterns/ranges.js";
import { parseJavaPattern } from "../../../compiler/patterns/search-guard.js";
import {
  ANY_CHARACTER,
  complement,
  intersection,
  literal,
  repeat,
  sequence,
  union,
} from "../../../compiler/patterns/syntax.js";
import { allStrings, naiveMatches } from "../../support/naive-matcher.js";
import { scan } from "./scan.js";

const build = (...patterns) => buildScanners(patterns.map(parseLucenePattern));
const numbers = (length) => Array.from({ length }, (_, number) => number);

function treesOfSize(size) {
  if (size === 1) return [literal("a"), literal("é"), ANY_CHARACTER];
  const unary = treesOfSize(size - 1).flatMap((inner) => [
    complement(inner),
    repeat(inner, 0, Infinity),
    repeat(inner, 2, 3),
    { kind: "look", side: "ahead", negated: true, inner },
    { kind: "look", side: "behind", negated: false, inner },
  ]);
  const pairs = numbers(size - 2).flatMap((less) =>
    treesOfSize(less + 1).flatMap((a) => treesOfSize(size - 2 - less).map((b) => [a, b])),
  );
  return [...unary, ...pairs.flatMap((pair) => [sequence(pair), union(pair), intersection(pair)])];
}

function expectExact(syntaxes, texts) {
  for (const syntax of syntaxes) {
    const { scanners } = buildScanners([syntax]);
    const wrong = texts.filter((text) => scan(scanners, text).length > 0 !== naiveMatches(syntax, text));
    expect(wrong, JSON.stringify(syntax)).toEqual([]);
  }
}

test("every tree of up to four nodes is right on every short text", { timeout: 60_000 }, () => {
  expectExact([1, 2, 3, 4].flatMap(treesOfSize), allStrings("aé", 4));
});

test("every short wildcard is right on every short text, in one set", { timeout: 60_000 }, () => {
  const syntaxes = allStrings("ab?*", 4).map(parseLucenePattern);
  const { scanners } = buildScanners(syntaxes);
  for (const text of allStrings("ab€", 4)) {
    expect(scan(scanners, text)).toEqual(numbers(syntaxes.length).filter((at) => naiveMatches(syntaxes[at], text)));
  }
});

test("a range is right at the edges of UTF-8's lengths and of the surrogates", () => {
  const edges = [0, 0x7f, 0x80, 0xbf, 0x7ff, 0x800, 0xfff, 0xd7ff, 0xe000, 0xffff, 0x10000, 0x3ffff, 0x10ffff];
  const near = edges.flatMap((edge) => [edge - 1, edge, edge + 1]).filter((code) => code >= 0 && code <= 0x10ffff);
  const texts = near.filter((code) => code < 0xd800 || code > 0xdfff).map((code) => `${String.fromCodePoint(code)}a`);
  const ranges = edges.flatMap((first) => edges.filter((last) => first <= last).map((last) => [first, last]));
  expectExact(
    ranges.map((range) => sequence([oneOf(range), literal("a")])),
    texts,
  );
});

test.each([
  ["/(a*)*b/", 3],
  ["/(a|b)*a(a|b){3}/", 17],
  ["*a*a*a*a*a*a*a*a*b", 11],
  ["/a&b/", 1],
  ["???", 5],
])("%s takes the least number of states, %i", (pattern, stateCount) => {
  expect(build(pattern).scanners[0].dfa.stateCount).toBe(stateCount);
});

test("a lone pattern stops the walk once it has passed", () => {
  const [{ dfa }] = build("*a*").scanners;
  const step = (state, character) => dfa.next[state * dfa.classCount + dfa.byteClasses[character.charCodeAt(0)]];
  expect(dfa.passing[step(dfa.start, "a")]).toEqual([0]);
  expect(step(step(dfa.start, "a"), "b")).toBe(0);
});

test("a pattern that explodes, or has a variable, is simulated and spoils no other", () => {
  const { scanners, simulated } = buildScanners([
    parseLucenePattern("/(a|b)*a(a|b){30}/"),
    parseLucenePattern("a*"),
    parseJavaPattern(["a", { kind: "variable", name: "user.name", value: "" }]),
    parseLucenePattern(`/${"a?".repeat(4000)}/`),
  ]);
  expect(simulated).toEqual([0, 2, 3]);
  expect(scan(scanners, "ab")).toEqual([1]);
});

test("1,000 words share one automaton of the size of their trie", { timeout: 60_000 }, () => {
  const { scanners } = build(...numbers(1000).map((number) => `*w${number}x*`));
  expect(scanners.map(({ dfa }) => dfa.stateCount)).toEqual([3 + 2 * 1000]);
  expect(scan(scanners, "-w7x-w512xw99")).toEqual([7, 512]);
});

test("patterns that multiply are split", { timeout: 60_000 }, () => {
  const { scanners, simulated } = build(...numbers(100).map((number) => `*a${number}-*b${number}`));
  expect(simulated).toEqual([]);
  expect(scanners.length).toBeLessThanOrEqual(25);
  expect(scan(scanners, "a7-a42-b7b42")).toEqual([42]);
});

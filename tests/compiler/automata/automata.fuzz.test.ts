// The automata against the obvious matcher, on trees that mix every kind of node.

import fc from "fast-check";
import { expect } from "vitest";
import { example, isSubset } from "../../../compiler/automata/language.js";
import { regionsOf } from "../../../compiler/automata/regions.js";
import { buildScanners } from "../../../compiler/automata/scanners.js";
import { LimitError } from "../../../compiler/patterns/error.js";
import { oneOf } from "../../../compiler/patterns/ranges.js";
import * as make from "../../../compiler/patterns/syntax.js";
import { naiveMatches } from "../../support/naive-matcher.js";
import { testProperty } from "../../support/property.js";
import { scan } from "./scan.js";

const LEAVES = [
  ...["", "a", "b", "ab", "é", "😀"].map(make.literal),
  make.ANY_CHARACTER,
  make.ANY_STRING,
  oneOf([0x62, 0x20ac]),
];

const { tree } = fc.letrec((tie) => {
  const inner = tie("tree");
  const parts = fc.array(inner, { minLength: 2, maxLength: 3 });
  const look = { kind: fc.constant("look"), side: fc.constantFrom("ahead", "behind"), negated: fc.boolean(), inner };
  return {
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...LEAVES),
      { weight: 2, arbitrary: parts.map(make.sequence) },
      parts.map(make.union),
      parts.map(make.intersection),
      inner.map(make.complement),
      fc
        .tuple(inner, fc.nat(3), fc.constantFrom(0, 1, Infinity))
        .map(([x, min, more]) => make.repeat(x, min, min + more)),
      fc.record(look),
    ),
  };
});

const trees = fc.array(tree, { minLength: 1, maxLength: 4 });
const texts = fc.array(fc.string({ unit: fc.constantFrom(..."aaabbé€😀"), maxLength: 6 }), {
  minLength: 15,
  maxLength: 15,
});
const matching = (syntaxes, text) => syntaxes.flatMap((syntax, at) => (naiveMatches(syntax, text) ? [at] : []));

/** A case that is past a budget does not count. */
function withinBudget(ask) {
  try {
    return ask();
  } catch (problem) {
    fc.pre(!(problem instanceof LimitError));
    throw problem;
  }
}

testProperty(
  "scanners find the patterns that match",
  fc.property(trees, texts, (syntaxes, samples) => {
    const { scanners, simulated } = buildScanners(syntaxes);
    for (const text of samples) {
      expect(scan(scanners, text)).toEqual(matching(syntaxes, text).filter((at) => !simulated.includes(at)));
    }
  }),
  400,
);

testProperty(
  "every text lies in a region, and every region holds its own text",
  fc.property(trees, texts, (syntaxes, samples) => {
    const regions = withinBudget(() => [...regionsOf(make.ANY_STRING, syntaxes)]);
    for (const { text, matched } of regions) expect(matched).toEqual(matching(syntaxes, text));
    for (const text of samples) expect(regions.map(({ matched }) => matched)).toContainEqual(matching(syntaxes, text));
  }),
);

testProperty(
  "a pattern lies inside another unless some text shows otherwise",
  fc.property(tree, tree, texts, (a, b, samples) => {
    const stray = withinBudget(() => example(make.intersection([a, make.complement(b)])));
    expect(withinBudget(() => isSubset(a, b))).toBe(stray === undefined);
    const strays = (text) => naiveMatches(a, text) && !naiveMatches(b, text);
    expect(stray === undefined ? !samples.some(strays) : strays(stray)).toBe(true);
  }),
);

// Whatever the text, a parser gives a tree that the automata can take, or a `PatternError`.

import fc from "fast-check";
import { expect } from "vitest";
import { matches } from "../../../compiler/automata/language.js";
import { normalizeDn } from "../../../compiler/patterns/dn.js";
import { parseLucenePattern } from "../../../compiler/patterns/elasticsearch.js";
import { PatternError } from "../../../compiler/patterns/error.js";
import { parseJavaPattern } from "../../../compiler/patterns/search-guard.js";
import * as arbitrary from "../../support/arbitrary-patterns.js";
import { naiveMatches } from "../../support/naive-matcher.js";
import { testProperty } from "../../support/property.js";

const anyText = fc.string({ unit: fc.oneof(fc.string({ maxLength: 1 }), fc.nat(0xffff).map(String.fromCharCode)) });
const anyRegexp = anyText.map((text) => `/${text}/`);

function parsesOrRefuses(parse, patterns) {
  return fc.property(patterns, arbitrary.shortText, (pattern, text) => {
    try {
      const syntax = parse(pattern);
      expect(matches(syntax, text)).toBe(naiveMatches(syntax, text));
    } catch (problem) {
      if (!(problem instanceof PatternError)) throw problem;
    }
  });
}

testProperty(
  "Elasticsearch patterns parse or are refused",
  parsesOrRefuses(parseLucenePattern, fc.oneof(arbitrary.luceneNoise, arbitrary.lucenePattern, anyText, anyRegexp)),
  1000,
);
testProperty(
  "Search Guard wildcards parse or are refused",
  parsesOrRefuses(parseJavaPattern, fc.oneof(arbitrary.searchGuardWildcard, anyText)),
);
testProperty(
  "Java regexes parse or are refused",
  parsesOrRefuses(parseJavaPattern, fc.oneof(arbitrary.javaNoise, arbitrary.javaRegex, anyRegexp)),
  1000,
);

const dnPiece = fc.constantFrom("cn=", ",OU=", "+a=", ...' aBÉ😀,+="#<\\', "\\,", "\\ ", "\\c3", "#04024869");

testProperty(
  "the normal form of a DN is its own normal form",
  fc.property(fc.array(dnPiece), (pieces) => {
    const normal = normalizeDn(`cn=${pieces.join("")}`);
    if (normal !== undefined) expect(normalizeDn(normal)).toBe(normal);
  }),
  1000,
);

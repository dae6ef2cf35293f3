// The evaluator's matching against the obvious matcher, through `compile` and `loadPolicy`. Where a pattern stands decides
// how it is run: in a set with hash tables and shared automata, as an automaton of its own, or by NFA simulation.

import fc from "fast-check";
import { expect, test } from "vitest";
import { parseLucenePattern } from "../../../compiler/patterns/elasticsearch.js";
import { PatternError } from "../../../compiler/patterns/error.js";
import { parseJavaPattern } from "../../../compiler/patterns/search-guard.js";
import * as arbitrary from "../../support/arbitrary-patterns.js";
import { allStrings, naiveMatches } from "../../support/naive-matcher.js";
import { elasticsearchPolicy, mappingsOf, reading, SEARCH, searchGuardPolicy } from "../../support/policies.js";
import { testProperty } from "../../support/property.js";

/** A list with so long a member gets no automaton. */
const BALLAST = "z".repeat(500);

const roleOf = (position) => `r${position}`;
const byRole = (patterns, make) => Object.fromEntries(patterns.map((pattern, at) => [roleOf(at), make(pattern)]));
const isIndexName = (text) => text !== "" && !text.startsWith("-");

function parses(parse, pattern) {
  try {
    parse(pattern);
    return true;
  } catch (problem) {
    if (problem instanceof PatternError) return false;
    throw problem;
  }
}

/** Each way gives, for a set of patterns, a function from a text to the positions of those that match it. */
function byMappings(policy) {
  return (text) => policy.subject({ username: text }).roles.map((role) => Number(role.slice(1)));
}

function byRoles(policy, patterns, allows) {
  const subjects = patterns.map((_, at) => policy.subject({ username: "ann", roles: [roleOf(at)] }));
  return (text) => subjects.flatMap((subject, at) => (allows(subject, text) ? [at] : []));
}

const mayRead = (subject, text) => subject.can(SEARCH, text);

function mayRunAs(subject, text) {
  const { allowed, error } = subject.decide({ run_as: text });
  if (error) throw new Error(error.message);
  return allowed;
}

function expectAgreement(way, matching, patterns, syntaxes, texts) {
  for (const text of texts) {
    const expected = patterns.filter((_, at) => naiveMatches(syntaxes[at], text));
    const found = matching(text).sort((a, b) => a - b);
    expect(
      found.map((at) => patterns[at]),
      `${way} on ${JSON.stringify(text)}`,
    ).toEqual(expected);
  }
}

/** Without a star or slashes, rules and `names` each have their own idea of `?` and `\`. */
const isPatternEverywhere = (pattern) => /^\/|\*/.test(pattern) || /^[^?\\]+$/.test(pattern);

function checkLucene(patterns, texts) {
  const syntaxes = patterns.map(parseLucenePattern);
  const check = (way, matching, asked = texts) => expectAgreement(way, matching, patterns, syntaxes, asked);
  const rules = byRole(patterns, (pattern) => ({ field: { username: pattern } }));
  const fast = elasticsearchPolicy({
    roles: byRole(patterns, (pattern) => ({ ...reading(pattern), run_as: [pattern] })),
  });
  const simulated = elasticsearchPolicy({ roles: byRole(patterns, (pattern) => ({ run_as: [pattern, BALLAST] })) });

  check("a rule", byMappings(elasticsearchPolicy({ mappings: mappingsOf(rules) })));
  check("an index name", byRoles(fast, patterns, mayRead), texts.filter(isIndexName));
  check("a lone automaton", byRoles(fast, patterns, mayRunAs));
  check("NFA simulation", byRoles(simulated, patterns, mayRunAs));
}

const texts = fc.array(
  arbitrary.shortText.filter((text) => text !== ""),
  { minLength: 20, maxLength: 20 },
);
const setOf = (pattern) => fc.array(pattern, { minLength: 1, maxLength: 12, size: "max" });

testProperty(
  "Elasticsearch patterns match as the obvious matcher says, however they are run",
  fc.property(setOf(arbitrary.lucenePattern.filter(isPatternEverywhere)), texts, checkLucene),
  12,
);

testProperty(
  "Search Guard patterns match as the obvious matcher says",
  fc.property(
    setOf(arbitrary.javaPattern.filter((pattern) => pattern !== "" && parses(parseJavaPattern, pattern))),
    texts,
    (patterns, asked) => {
      const policy = searchGuardPolicy({ rolesmapping: byRole(patterns, (pattern) => ({ users: [pattern] })) });
      const syntaxes = patterns.map((pattern) => parseJavaPattern(pattern));
      expectAgreement("a mapping", byMappings(policy), patterns, syntaxes, asked);
    },
  ),
  30,
);

test("every short wildcard matches as the obvious matcher says on every short text", () => {
  checkLucene(allStrings("aé?*", 4).filter(isPatternEverywhere), allStrings("aé", 4).slice(1));
});

test("every short regexp matches as the obvious matcher says on every short text", () => {
  const regexps = allStrings("aé.*|&~", 4).map((text) => `/${text}/`);
  checkLucene(
    regexps.filter((regexp) => parses(parseLucenePattern, regexp)),
    allStrings("aé", 3).slice(1),
  );
});

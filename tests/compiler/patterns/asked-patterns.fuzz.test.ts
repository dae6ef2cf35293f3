// `has_privileges` parses the patterns of a request with a parser of its own, and compares them in the evaluator.
// Both are compared with the compiler's parser and its subset test.

import fc from "fast-check";
import { expect } from "vitest";
import { isEmpty, isSubset } from "../../../compiler/automata/language.js";
import { parseLucenePattern } from "../../../compiler/patterns/elasticsearch.js";
import { LimitError, PatternError } from "../../../compiler/patterns/error.js";
import * as arbitrary from "../../support/arbitrary-patterns.js";
import { elasticsearchPolicy } from "../../support/policies.js";
import { testProperty } from "../../support/property.js";

/** Undefined for a malformed pattern. A case that is past a budget does not count. */
function unlessMalformed(ask) {
  try {
    return ask();
  } catch (problem) {
    fc.pre(!(problem instanceof LimitError));
    if (problem instanceof PatternError) return undefined;
    throw problem;
  }
}

/** What the API answers: a pattern that matches no name is never granted. */
function expectedAnswer(asked, granted) {
  return unlessMalformed(() => {
    const syntax = parseLucenePattern(asked);
    return !isEmpty(syntax) && isSubset(syntax, parseLucenePattern(granted));
  });
}

function check(patterns) {
  const granted = patterns.filter((pattern) => unlessMalformed(() => parseLucenePattern(pattern)) !== undefined);
  const entry = (pattern) => ({ names: [pattern], privileges: ["read"], allow_restricted_indices: true });
  const roles = Object.fromEntries(["*", ...granted].map((pattern, at) => [`r${at}`, { indices: [entry(pattern)] }]));
  const policy = elasticsearchPolicy({ roles });

  for (const [role, { indices }] of Object.entries(roles)) {
    const subject = policy.subject({ username: "ann", roles: [role] });
    for (const asked of patterns) {
      const { has_privileges, error } = subject.decide({ has_privileges: { index: [entry(asked)] } });
      const expected = expectedAnswer(asked, indices[0].names[0]);
      const label = `${JSON.stringify(asked)} under ${JSON.stringify(indices[0].names[0])}: ${error?.message}`;
      fc.pre(error?.code !== "limit");
      expect(has_privileges?.has_all_requested, label).toBe(expected);
    }
  }
}

// Each pattern is asked under each, itself included, so that equal texts must mean equal sets on both sides.
const setOf = (pattern) => fc.array(pattern, { minLength: 10, maxLength: 10 });

testProperty(
  "an asked pattern is granted when it lies inside one",
  fc.property(setOf(arbitrary.lucenePattern), check),
  10,
);

testProperty(
  "an asked pattern is refused when the compiler refuses it",
  fc.property(setOf(fc.oneof(arbitrary.luceneNoise, arbitrary.luceneNoise, arbitrary.luceneWildcard)), check),
  15,
);

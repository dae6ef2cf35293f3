// The names that Elasticsearch accepts for an application and for its privileges. The binding cannot import these, so it
// has copies, and tests/compiler/dialects/elasticsearch/application-names.test.ts keeps them the same.

import { invert, oneOf, rangesOf } from "../../patterns/ranges.js";
import { repeat, type Syntax, sequence } from "../../patterns/syntax.js";

/** Java's white space (`\h` and `\v`), and the characters that a file name cannot have. */
const NOT_IN_SUFFIX = [
  ...["\t-\r", "\u2000-\u200a"],
  ..." \x85\xa0\u1680\u180e\u2028\u2029\u202f\u205f\u3000",
  ...'\\/*?"<>|,',
];

const SUFFIX = `(?:[-_][^${NOT_IN_SUFFIX.join("").replace("\\", "\\\\")}]*)?`;

export const PRIVILEGE_NAME = /^[a-z][\w.-]*$/;
export const APPLICATION_NAME = new RegExp(`^[a-z][A-Za-z0-9]{2,}${SUFFIX}$`);
export const APPLICATION_WILDCARD = new RegExp(`^(?:[a-z][A-Za-z0-9]*${SUFFIX})?\\*$`);

/** `APPLICATION_NAME` as a tree, for analyses that need examples of such names. */
export const APPLICATION_NAMES: Syntax = sequence([
  oneOf(rangesOf("a-z")),
  repeat(oneOf(rangesOf("a-z", "A-Z", "0-9")), 2, Infinity),
  repeat(sequence([oneOf(rangesOf("-", "_")), repeat(oneOf(invert(rangesOf(...NOT_IN_SUFFIX))), 0, Infinity)]), 0, 1),
]);

// The names that a request can give as one index. Any other text is an expression.

import {
  ANY_STRING,
  complement,
  intersection,
  invert,
  literal,
  oneOf,
  rangesOf,
  repeat,
  type Syntax,
  sequence,
} from "../../../compiler/internal.js";

const PLAIN = intersection([
  sequence([oneOf(invert(rangesOf("*", ",", "-", "<"))), repeat(oneOf(invert(rangesOf("*", ","))), 0, Infinity)]),
  complement(literal("_all")),
]);
const WITHOUT_SELECTOR = intersection([PLAIN, complement(sequence([ANY_STRING, literal("::"), ANY_STRING]))]);

export function plainNames(hasSelectors: boolean): Syntax {
  return hasSelectors ? WITHOUT_SELECTOR : PLAIN;
}

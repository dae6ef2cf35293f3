// The servers try a field pattern on parts of a field's path: without `.keyword`, and in OpenSearch on each parent.
// Here that becomes a pattern for the whole path.

import { look } from "../../patterns/java/anchors.js";
import { invert, oneOf, rangesOf } from "../../patterns/ranges.js";
import {
  ANY_CHARACTER,
  ANY_STRING,
  complement,
  contains,
  intersection,
  literal,
  repeat,
  type Syntax,
  sequence,
  union,
} from "../../patterns/syntax.js";

/** How far below an object a pattern with look-ahead is followed. What lies deeper is not shown. */
const MAX_LEVELS = 8;

const KEYWORD = literal(".keyword");
const NOT_KEYWORD = complement(sequence([ANY_STRING, KEYWORD]));
const LEVEL = sequence([literal("."), repeat(oneOf(invert(rangesOf("."))), 0, Infinity)]);
const END = look("ahead", true, ANY_CHARACTER);

export function withKeyword(paths: Syntax): Syntax {
  return union([intersection([paths, NOT_KEYWORD]), followedBy(paths, KEYWORD)]);
}

export function withChildren(paths: Syntax, use: "shown" | "hidden"): Syntax {
  if (!contains(paths, "look")) return union([paths, sequence([paths, literal("."), ANY_STRING])]);
  const below = Array.from({ length: MAX_LEVELS }, (_, at) => followedBy(paths, repeat(LEVEL, at + 1, at + 1)));
  const tooDeep = sequence([ANY_STRING, repeat(LEVEL, MAX_LEVELS + 1, MAX_LEVELS + 1)]);
  return union([paths, ...below, ...(use === "hidden" ? [tooDeep] : [])]);
}

/** Appends `suffix`, and hides it from look-aheads in `paths`. It must match a text's end in at most one way. */
function followedBy(paths: Syntax, suffix: Syntax): Syntax {
  const notInSuffix = look("ahead", false, sequence([ANY_STRING, suffix, END]));
  function confine(syntax: Syntax): Syntax {
    if (!contains(syntax, "look")) return syntax;
    if ("parts" in syntax) return { ...syntax, parts: syntax.parts.map(confine) };
    if (!("inner" in syntax)) return syntax;
    const inner = confine(syntax.inner);
    const isAhead = syntax.kind === "look" && syntax.side === "ahead";
    return { ...syntax, inner: isAhead ? sequence([inner, notInSuffix]) : inner };
  }
  return sequence([confine(paths), suffix]);
}

// Java matches by backtracking, and for a few constructs the result depends on the order of its attempts. Each of these
// is translated where that can be done exactly, and is refused otherwise.

import { checkTree } from "../limits.js";
import { ASTRAL_PLANES, FIRST_SURROGATE, intersect, invert, LAST_SURROGATE, unite } from "../ranges.js";
import { childrenOf, contains, NOTHING, repeat, type Syntax, sequence, union } from "../syntax.js";
import { look } from "./anchors.js";
import type { Reader } from "./reader.js";

const BEYOND_ONE_UNIT = unite([[FIRST_SURROGATE, LAST_SURROGATE], ASTRAL_PLANES]);

/** The fewest and the most characters of a match. */
function lengthsOf(syntax: Syntax): [min: number, max: number] {
  switch (syntax.kind) {
    case "literal":
      return [[...syntax.text].length, [...syntax.text].length];
    case "set":
      return [1, 1];
    case "look":
      return [0, 0];
    case "sequence":
      return syntax.parts.map(lengthsOf).reduce((a, b) => [a[0] + b[0], a[1] + b[1]]);
    case "union":
      if (syntax === NOTHING) return [1, 1];
      return syntax.parts.map(lengthsOf).reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
    case "repeat": {
      const [min, max] = lengthsOf(syntax.inner);
      return [min * syntax.min, max === 0 || syntax.max === 0 ? 0 : max * syntax.max];
    }
    default:
      return [0, Infinity];
  }
}

function hasOneLength(syntax: Syntax): boolean {
  const [min, max] = lengthsOf(syntax);
  return min === max;
}

/** Java ends a loop at its first empty repetition, so a repetition that matches only an anchor must be the last one. */
export function backtrackingRepeat(inner: Syntax, min: number, max: number, reader: Reader): Syntax {
  if (min > 1 && contains(inner, "look")) {
    const [shortest, longest] = lengthsOf(inner);
    if (shortest === 0 && longest > 0) throw reader.unsupported("a count on a group that may match only an anchor");
  }
  return repeat(inner, min, max);
}

/** A possessive loop stops only at its maximum count, or where no further repetition matches. */
export function possessiveRepeat(inner: Syntax, min: number, max: number, reader: Reader): Syntax {
  if (!hasOneLength(inner) || lengthsOf(inner)[0] === 0) {
    throw reader.unsupported(
      "a possessive quantifier on a part of varying length",
      "remove the `+` after the quantifier",
    );
  }
  const stopped = min < max ? sequence([repeat(inner, min, max - 1), look("ahead", true, inner)]) : NOTHING;
  return checkTree(max === Infinity ? stopped : union([stopped, repeat(inner, max, max)]), reader.text);
}

export function atomicGroup(inner: Syntax, reader: Reader): Syntax {
  if (hasOneLength(inner)) return inner;
  throw reader.unsupported("an atomic group of varying length", "write `(?:` for `(?>`");
}

/** Java steps back by UTF-16 units. That differs from stepping by characters if it can stop inside a surrogate pair. */
export function lookBehind(negated: boolean, inner: Syntax, reader: Reader): Syntax {
  if (lengthsOf(inner)[1] === Infinity) throw reader.unsupported("a look-behind of unlimited length");
  const [first, ...rest] = inner.kind === "sequence" ? inner.parts : [inner];
  const startsWithAnyUnit = first.kind === "set" && intersect(invert(first.ranges), BEYOND_ONE_UNIT).length === 0;
  if ((startsWithAnyUnit && hasOneLength(inner) ? rest : [inner]).some(reachesBeyondOneUnit)) {
    const help = "use classes that list their characters, such as `[a-z]`, and write `\\.` for a dot";
    throw reader.unsupported("a look-behind that can match characters above U+FFFF", help);
  }
  return look("behind", negated, inner);
}

function reachesBeyondOneUnit(syntax: Syntax): boolean {
  if (syntax.kind === "set") return intersect(syntax.ranges, BEYOND_ONE_UNIT).length > 0;
  if (syntax.kind === "literal") return syntax.text.length > [...syntax.text].length;
  return syntax.kind !== "look" && childrenOf(syntax).some(reachesBeyondOneUnit);
}

// The bracketed classes of a Java regex: members and nested classes are united, `&&` intersects, and `^` inverts it all.

import { checkGroupDepth } from "../limits.js";
import { codePointOf, intersect, invert, type Ranges, unite } from "../ranges.js";
import { readEscape } from "./escapes.js";
import { characterUnder, rangeUnder } from "./ignore-case.js";
import type { Reader } from "./reader.js";

const VERTICAL_TAB = 0x0b;

/** Reads what follows a `[`. */
export function readClass(reader: Reader, depth = 1): Ranges {
  checkGroupDepth(depth, reader.text);
  const isNegated = reader.peekRaw() === "^" && reader.take("^");
  const operands: Ranges[][] = [[]];
  for (;;) {
    const members = operands[operands.length - 1];
    // A `]` that comes first is a member.
    if ((members.length > 0 || operands.length > 1) && reader.take("]")) break;
    if (reader.take("[")) members.push(readClass(reader, depth + 1));
    else if (takeIntersection(reader, operands.length > 1)) operands.push([]);
    else members.push(readMember(reader));
  }
  if (operands.some((members) => members.length === 0)) throw reader.unsupported("`&&` with nothing on one side");
  const ranges = operands.map(unite).reduce(intersect);
  return isNegated ? invert(ranges) : ranges;
}

function takeIntersection(reader: Reader, followsAnother: boolean): boolean {
  if (reader.peek() !== "&") return false;
  if (reader.peekRaw(1) === "&") return reader.take("&") && reader.take("&");
  // Java's releases disagree about these, and none follows its documentation.
  if (followsAnother || reader.flags.has("x")) throw reader.unsupported("a lone `&` in such a class", "write `\\&`");
  return false;
}

function readMember(reader: Reader): Ranges {
  const first = readCharacter(reader, false);
  if (typeof first !== "number") return first;
  const isRange = reader.peek() === "-" && reader.peekRaw(1) !== "[" && reader.peekRaw(1) !== "]";
  if (!isRange) return characterUnder(reader.flags, first);
  reader.take("-");
  const last = readCharacter(reader, true);
  if (typeof last === "number" && first <= last) return rangeUnder(reader.flags, first, last);
  throw reader.invalid("has a range that runs backwards or ends in a class", "write `\\-` for a dash in a class");
}

function readCharacter(reader: Reader, endsRange: boolean): number | Ranges {
  const token = reader.next();
  if (token === undefined) throw reader.unclosed("[");
  if (token === "\\") {
    const isRangeBound = endsRange || reader.peekRaw(1) === "-";
    return isRangeBound && reader.peekRaw() === "v" && reader.take("v") ? VERTICAL_TAB : readEscape(reader);
  }
  if (typeof token === "string") return codePointOf(token);
  if (token.kind === "quoted") return codePointOf(token.character);
  throw reader.unsupported("a variable inside `[...]`", "a value is matched as a whole: move it out of the class");
}

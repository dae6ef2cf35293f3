// The escapes of a Java regex that stand for a character or a class of them.

import { quoted } from "../error.js";
import { codePointOf, invert, type Ranges, rangesOf } from "../ranges.js";
import { MAX_CODE_POINT } from "../syntax.js";
import { classRanges, propertyRanges, UNICODE_WORD } from "./properties.js";
import type { Reader } from "./reader.js";

const CONTROLS = new Map(Object.entries({ a: 0x07, e: 0x1b, f: 0x0c, n: 0x0a, r: 0x0d, t: 0x09 }));

export const ASCII_WORD = rangesOf("0-9", "A-Z", "_", "a-z");
const SHORTHANDS = new Map([
  ["d", rangesOf("0-9")],
  ["s", rangesOf(" ", "\t-\r")],
  ["w", ASCII_WORD],
  ["h", rangesOf(" ", "\t", "\xa0", "\u1680", "\u180e", "\u2000-\u200a", "\u202f", "\u205f", "\u3000")],
  ["v", rangesOf("\n-\r", "\x85", "\u2028-\u2029")],
]);
const UNICODE_SHORTHANDS = new Map(Object.entries({ d: "\\p{Nd}", s: "\\p{White_Space}", w: UNICODE_WORD }));

const UNSUPPORTED = new Map([
  ["k", "a back-reference (`\\k`)"],
  ["N", "a character's name (`\\N`)"],
  ["R", "a line break (`\\R`)"],
  ["X", "a grapheme cluster (`\\X`)"],
]);

const HEX_DIGIT = /[0-9a-fA-F]/;

/** Reads what follows a backslash. Gives a code point or a class. */
export function readEscape(reader: Reader): number | Ranges {
  const letter = reader.nextRaw();
  if (typeof letter !== "string") throw reader.invalid("has a `\\` with no character after it", "write `\\\\` for it");
  if (!/[0-9a-zA-Z]/.test(letter)) return codePointOf(letter);
  const unsupported = /[1-9]/.test(letter) ? `a back-reference (\`\\${letter}\`)` : UNSUPPORTED.get(letter);
  if (unsupported !== undefined) throw reader.unsupported(unsupported);

  const name = letter.toLowerCase();
  const ranges = name === "p" ? readProperty(reader) : shorthand(name, reader.flags);
  if (ranges !== undefined) return letter === name ? ranges : invert(ranges);
  const codePoint = CONTROLS.get(letter) ?? readCode(letter, reader);
  if (codePoint !== undefined && codePoint <= MAX_CODE_POINT) return codePoint;
  throw reader.invalid(`has an unknown or malformed escape \`\\${letter}\``, "write `\\\\` for a backslash");
}

function shorthand(name: string, flags: ReadonlySet<string>): Ranges | undefined {
  const members = flags.has("U") ? UNICODE_SHORTHANDS.get(name) : undefined;
  return members === undefined ? SHORTHANDS.get(name) : classRanges(members);
}

function readProperty(reader: Reader): Ranges {
  const isBraced = reader.take("{");
  const name = isBraced ? reader.takeWhile(/[^}]/) : reader.takeWhile(/./, 1);
  if (isBraced && !reader.take("}")) throw reader.unclosed("{");
  const ranges = propertyRanges(name, reader.flags);
  if (ranges !== undefined) return ranges;
  const help =
    "name a category, a script or a POSIX class, as in `\\p{Lu}`, `\\p{IsLatin}` or `\\p{Alpha}`, or give a range";
  throw reader.unsupported(`the property ${quoted(name)}`, help);
}

function readCode(letter: string, reader: Reader): number | undefined {
  if (letter === "0") return readOctal(reader);
  if (letter === "u") return readUnits(reader);
  if (letter === "c") {
    const control = reader.next();
    return typeof control === "string" ? codePointOf(control) ^ 0x40 : undefined;
  }
  if (letter !== "x") return undefined;
  if (!reader.take("{")) return readHex(reader, 2);
  const digits = reader.takeWhile(HEX_DIGIT);
  return digits !== "" && reader.take("}") ? Number.parseInt(digits, 16) : undefined;
}

function readOctal(reader: Reader): number | undefined {
  const first = reader.takeWhile(/[0-7]/, 1);
  return first === "" ? undefined : Number.parseInt(first + reader.takeWhile(/[0-7]/, first <= "3" ? 2 : 1), 8);
}

function readHex(reader: Reader, length: number): number | undefined {
  const digits = reader.takeWhile(HEX_DIGIT, length);
  return digits.length === length ? Number.parseInt(digits, 16) : undefined;
}

/** One `\uXXXX`, or two that are a surrogate pair. */
function readUnits(reader: Reader): number | undefined {
  const high = readHex(reader, 4);
  if (high === undefined || high < 0xd800 || high > 0xdbff) return high;
  reader.peek();
  const following = [0, 1, 2, 3].map((ahead) => reader.peekRaw(ahead)).join("");
  if (!/^\\u[dD][c-fC-F]$/.test(following)) return high;
  reader.take("\\");
  reader.take("u");
  const low = readHex(reader, 4);
  return low === undefined ? undefined : codePointOf(String.fromCharCode(high, low));
}

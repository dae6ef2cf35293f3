// Java's named classes of characters. The Unicode tables are the host's own, read through its regular expressions.

import { codePointOf, type Ranges, unite } from "../ranges.js";
import { MAX_CODE_POINT } from "../syntax.js";

const ALPHABETIC = "\\p{Alphabetic}";
const CASED = "\\p{Lowercase}\\p{Uppercase}\\p{Lt}";
const HEX_DIGIT = "\\p{Nd}\\p{Hex_Digit}";
const GRAPHIC = "\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}";
const BLANK = "\\t\\p{Zs}";
export const UNICODE_WORD = `${ALPHABETIC}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}`;

/** Each value is the inside of a JavaScript class: for ASCII, and under `(?U)`. */
const POSIX = new Map([
  ["Lower", ["a-z", "\\p{Lowercase}"]],
  ["Upper", ["A-Z", "\\p{Uppercase}"]],
  ["Alpha", ["a-zA-Z", ALPHABETIC]],
  ["Digit", ["0-9", "\\p{Nd}"]],
  ["Alnum", ["a-zA-Z0-9", `${ALPHABETIC}\\p{Nd}`]],
  ["Punct", ["!-/:-@\\[-`{-~", "\\p{P}"]],
  ["Graph", ["!-~", GRAPHIC]],
  ["Print", [" -~", `${GRAPHIC}\\p{Zs}`]],
  ["Blank", [" \\t", BLANK]],
  ["Cntrl", ["\\0-\\x1f\\x7f", "\\p{Cc}"]],
  ["XDigit", ["0-9a-fA-F", HEX_DIGIT]],
  ["Space", [" \\t-\\r", "\\p{White_Space}"]],
]);

/** After `Is`, in any case. */
const BINARY = new Map([
  ["ALPHABETIC", ALPHABETIC],
  ["ASSIGNED", "\\p{Assigned}"],
  ["CONTROL", "\\p{Cc}"],
  ["HEXDIGIT", HEX_DIGIT],
  ["HEX_DIGIT", HEX_DIGIT],
  ["IDEOGRAPHIC", "\\p{Ideographic}"],
  ["JOINCONTROL", "\\p{Join_Control}"],
  ["JOIN_CONTROL", "\\p{Join_Control}"],
  ["LETTER", "\\p{L}"],
  ["LOWERCASE", "\\p{Lowercase}"],
  ["NONCHARACTERCODEPOINT", "\\p{Noncharacter_Code_Point}"],
  ["NONCHARACTER_CODE_POINT", "\\p{Noncharacter_Code_Point}"],
  ["PUNCTUATION", "\\p{P}"],
  ["TITLECASE", "\\p{Lt}"],
  ["UPPERCASE", "\\p{Uppercase}"],
  ["WHITESPACE", "\\p{White_Space}"],
  ["WHITE_SPACE", "\\p{White_Space}"],
  ["WORD", UNICODE_WORD],
]);

const UNICODE_POSIX = new Map(Array.from(POSIX, ([name, [, unicode]]) => [name.toUpperCase(), unicode]));

const CATEGORY = /^(?:L[ultmoC]?|M[nce]?|N[dlo]?|P[cdseifo]?|S[mcko]?|Z[slp]?|C[cfons]?)$/;

const OTHERS = new Map([
  ["ASCII", "\\0-\\x7f"],
  ["L1", "\\0-\\xff"],
  ["LD", "\\p{L}\\p{Nd}"],
  ["all", "\\s\\S"],
  ["javaAlphabetic", ALPHABETIC],
  ["javaDefined", "\\p{Assigned}"],
  ["javaDigit", "\\p{Nd}"],
  ["javaIdeographic", "\\p{Ideographic}"],
  ["javaISOControl", "\\p{Cc}"],
  ["javaLetter", "\\p{L}"],
  ["javaLetterOrDigit", "\\p{L}\\p{Nd}"],
  ["javaLowerCase", "\\p{Lowercase}"],
  ["javaMirrored", "\\p{Bidi_Mirrored}"],
  ["javaSpaceChar", "\\p{Z}"],
  ["javaTitleCase", "\\p{Lt}"],
  ["javaUpperCase", "\\p{Uppercase}"],
  ["javaWhitespace", "\\t-\\r\\x1c- \\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000"],
]);

/** Under `(?i)`, a class of upper-case or lower-case letters matches letters of any case. */
const CASELESS = new Map([
  ["a-z", "a-zA-Z"],
  ["A-Z", "a-zA-Z"],
  ["\\p{Lowercase}", CASED],
  ["\\p{Uppercase}", CASED],
  ["\\p{Lt}", CASED],
  ["\\p{gc=Lu}", "\\p{LC}"],
  ["\\p{gc=Ll}", "\\p{LC}"],
  ["\\p{gc=Lt}", "\\p{LC}"],
]);

/** What `\p{name}` stands for. Undefined for a name that is unknown, or a block. */
export function propertyRanges(name: string, flags: ReadonlySet<string>): Ranges | undefined {
  const members = membersOf(name, flags.has("U"));
  if (members === undefined) return undefined;
  return classRanges(flags.has("i") ? (CASELESS.get(members) ?? members) : members);
}

function membersOf(name: string, isUnicode: boolean): string | undefined {
  const [, key, value] = /^([^=]*)=(.*)$/s.exec(name) ?? [];
  if (key !== undefined) {
    if (/^(?:sc|script)$/i.test(key)) return script(value);
    return /^(?:gc|general_category)$/i.test(key) ? plainName(value) : undefined;
  }
  if (!name.startsWith("Is")) return (isUnicode ? UNICODE_POSIX.get(name.toUpperCase()) : undefined) ?? plainName(name);
  const bare = name.slice(2);
  return BINARY.get(bare.toUpperCase()) ?? UNICODE_POSIX.get(bare.toUpperCase()) ?? plainName(bare) ?? script(bare);
}

function plainName(name: string): string | undefined {
  return CATEGORY.test(name) ? `\\p{gc=${name}}` : (POSIX.get(name)?.[0] ?? OTHERS.get(name));
}

function script(name: string): string | undefined {
  if (!/^[a-z_]+$/i.test(name)) return undefined;
  const members = `\\p{Script=${name.toLowerCase().replace(/(?<=^|_)./g, (initial) => initial.toUpperCase())}}`;
  try {
    new RegExp(members, "u");
    return members;
  } catch {
    return undefined;
  }
}

/** Only the tables above and the names of scripts can be keys, so this stays small. */
const known = new Map<string, Ranges>();

/** The code points of the JavaScript class with these members. */
export function classRanges(members: string): Ranges {
  const ranges = known.get(members) ?? scan(members);
  known.set(members, ranges);
  return ranges;
}

const SCAN_CHUNK = 0x400;

/** A chunk holds high surrogates or low ones, never both, so no two of its code points pair up. */
function scan(members: string): Ranges {
  const runs = new RegExp(`[${members}]+`, "gu");
  const end = /\\[pSu]/.test(members) ? MAX_CODE_POINT : SCAN_CHUNK - 1;
  const chunk = new Array<number>(SCAN_CHUNK);
  const found: Ranges[] = [];
  for (let first = 0; first <= end; first += SCAN_CHUNK) {
    for (let at = 0; at < SCAN_CHUNK; at++) chunk[at] = first + at;
    for (const [run] of String.fromCodePoint(...chunk).matchAll(runs)) {
      found.push([codePointOf(run), codePointOf(run) + run.length / (first > 0xffff ? 2 : 1) - 1]);
    }
  }
  return unite(found);
}

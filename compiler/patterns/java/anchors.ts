// Java's anchors and word boundaries, written as look-arounds.

import { BASIC_PLANE, intersect, oneOf, type Ranges, rangesOf } from "../ranges.js";
import { ANY_CHARACTER, EMPTY_STRING, literal, repeat, type Syntax, sequence, union } from "../syntax.js";
import { ASCII_WORD } from "./escapes.js";
import { classRanges, UNICODE_WORD } from "./properties.js";

type Flags = ReadonlySet<string>;

export function look(side: "ahead" | "behind", negated: boolean, inner: Syntax): Syntax {
  return { kind: "look", side, negated, inner };
}

const LINE_ENDS = rangesOf("\n", "\r", "\x85", "\u2028-\u2029");
const UNIX_LINE_ENDS = rangesOf("\n");

const TEXT_START = look("behind", true, ANY_CHARACTER);
const TEXT_END = look("ahead", true, ANY_CHARACTER);
const NOT_INSIDE_CRLF = look("ahead", true, sequence([look("behind", false, literal("\r")), literal("\n")]));

const LINE_END = look("ahead", false, union([TEXT_END, sequence([NOT_INSIDE_CRLF, oneOf(LINE_ENDS)])]));
const UNIX_LINE_END = look("ahead", false, union([TEXT_END, literal("\n")]));
const LAST_LINE_END = beforeLast(union([literal("\r\n"), sequence([NOT_INSIDE_CRLF, oneOf(LINE_ENDS)])]));
const UNIX_LAST_LINE_END = beforeLast(literal("\n"));
const TRUE_AT_END = [TEXT_END, LINE_END, UNIX_LINE_END, LAST_LINE_END, UNIX_LAST_LINE_END];

function beforeLast(lineEnd: Syntax): Syntax {
  return look("ahead", false, sequence([repeat(lineEnd, 0, 1), TEXT_END]));
}

export function lineEnds(flags: Flags): Ranges {
  return flags.has("d") ? UNIX_LINE_ENDS : LINE_ENDS;
}

export function caret(flags: Flags): Syntax {
  if (!flags.has("m")) return TEXT_START;
  const afterLineEnd = look("behind", false, oneOf(lineEnds(flags)));
  const lineStart = flags.has("d") ? afterLineEnd : sequence([afterLineEnd, NOT_INSIDE_CRLF]);
  return sequence([union([TEXT_START, lineStart]), look("ahead", false, ANY_CHARACTER)]);
}

export function dollar(flags: Flags): Syntax {
  if (!flags.has("m")) return lastLineEnd(flags);
  return flags.has("d") ? UNIX_LINE_END : LINE_END;
}

function lastLineEnd(flags: Flags): Syntax {
  return flags.has("d") ? UNIX_LAST_LINE_END : LAST_LINE_END;
}

/** Undefined if a backslash and this letter are not an anchor. */
export function escapedAnchor(letter: string, flags: Flags): Syntax | undefined {
  if (letter === "A" || letter === "G") return TEXT_START;
  if (letter === "z") return TEXT_END;
  if (letter === "Z") return lastLineEnd(flags);
  return letter === "b" || letter === "B" ? wordBoundary(letter === "b", flags) : undefined;
}

/** As in Java 19 and later. A word consists of `\w`, and of combining marks that follow a letter or a digit. */
function wordBoundary(isBoundary: boolean, flags: Flags): Syntax {
  const word = oneOf(flags.has("U") ? classRanges(UNICODE_WORD) : ASCII_WORD);
  const marks = classRanges("\\p{Mn}");
  const base = oneOf(intersect(classRanges("\\p{L}\\p{Nd}"), BASIC_PLANE));
  const marked = (least: number): Syntax =>
    sequence([base, repeat(oneOf(intersect(marks, BASIC_PLANE)), least, Infinity)]);
  const before = union([word, marked(1)]);
  const after = union([word, sequence([look("behind", false, marked(0)), oneOf(marks)])]);
  return union([
    sequence([look("behind", false, before), look("ahead", isBoundary, after)]),
    sequence([look("behind", true, before), look("ahead", !isBoundary, after)]),
  ]);
}

/** The whole text must match, so `^` at the start and `$` at the end have no effect. */
export function withoutOuterAnchors(syntax: Syntax): Syntax {
  return trim(trim(syntax, "start"), "end");
}

function trim(syntax: Syntax, side: "start" | "end"): Syntax {
  if (side === "start" ? syntax === TEXT_START : TRUE_AT_END.includes(syntax)) return EMPTY_STRING;
  if (syntax.kind === "union") return union(syntax.parts.map((part) => trim(part, side)));
  if (syntax.kind !== "sequence") return syntax;
  const outer = side === "start" ? 0 : syntax.parts.length - 1;
  return sequence(syntax.parts.with(outer, trim(syntax.parts[outer], side)));
}

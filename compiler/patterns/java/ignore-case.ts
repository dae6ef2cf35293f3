// What a character or a range matches under `(?i)`: the other case of ASCII letters, and with `(?u)` of all letters.

import { foldCase, simpleUpper } from "../case.js";
import { codePointOf, intersect, pairsOf, type Ranges, rangesOf, unite } from "../ranges.js";
import { classRanges } from "./properties.js";

const ASCII_LETTERS = rangesOf("A-Z", "a-z");
const CASE_BIT = 0x20;

interface CasedLetter {
  readonly codePoint: number;
  readonly upper: number;
  readonly folded: number;
}

let casedLetters: CasedLetter[] | undefined;

function allCasedLetters(): CasedLetter[] {
  casedLetters ??= pairsOf(classRanges("\\p{Changes_When_Casemapped}")).flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, at) => casedLetter(first + at)),
  );
  return casedLetters;
}

function casedLetter(codePoint: number): CasedLetter {
  const character = String.fromCodePoint(codePoint);
  return { codePoint, upper: codePointOf(simpleUpper(character)), folded: codePointOf(foldCase(character)) };
}

export function characterUnder(flags: ReadonlySet<string>, codePoint: number): Ranges {
  if (!flags.has("i") || !flags.has("u")) return rangeUnder(flags, codePoint, codePoint);
  const { upper, folded } = casedLetter(codePoint);
  if (upper === folded) return [codePoint, codePoint];
  return withLetters([codePoint, codePoint], (letter) => letter.folded === folded);
}

export function rangeUnder(flags: ReadonlySet<string>, first: number, last: number): Ranges {
  const range = [first, last];
  if (!flags.has("i")) return range;
  if (!flags.has("u")) return unite([range, ...pairsOf(intersect(range, ASCII_LETTERS)).map(otherAsciiCase)]);
  const isInside = (codePoint: number): boolean => first <= codePoint && codePoint <= last;
  return withLetters(range, ({ upper, folded }) => isInside(upper) || isInside(folded));
}

function otherAsciiCase(letters: Ranges): Ranges {
  return letters.map((letter) => letter ^ CASE_BIT);
}

function withLetters(ranges: Ranges, isWanted: (letter: CasedLetter) => boolean): Ranges {
  const letters = allCasedLetters().filter(isWanted);
  return unite([ranges, ...letters.map(({ codePoint }) => [codePoint, codePoint])]);
}

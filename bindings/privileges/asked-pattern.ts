// Parses a pattern that arrives with a `has_privileges` request, a wildcard or a Lucene regexp, into the evaluator's terms.
// The compiler's parser reads the same language but is too large for this entry point; a property test checks that they agree.

import {
  EMPTY_TERM,
  FULL_TERM,
  NO_TERM,
  TERM_AND,
  TERM_CONCAT,
  TERM_NOT,
  TERM_OR,
  TERM_RANGE,
  TERM_REPEAT,
  UNBOUNDED,
} from "../../assembly/layout.js";
import { badRequest } from "../error.js";
import type { Evaluator } from "../evaluator/evaluator.js";

/** Pairs of a first and a last character. */
const CLASSES: Record<string, string> = { d: "09", s: "\t\n\r\r  ", w: "09AZ__az" };
const MAX_NESTING = 200;

export function parseAskedPattern(evaluator: Evaluator, pattern: string): number {
  // Refuses what is too long or not Unicode.
  evaluator.write(pattern);
  const { term, isEmpty } = evaluator.wasm;
  const isRegexp = pattern.startsWith("/");
  let rest = isRegexp ? pattern.slice(1, -1) : pattern;
  let nesting = 0;

  const fail = (): never =>
    badRequest(`\`${pattern}\` is not a valid pattern, or is nested more than ${MAX_NESTING} deep`);
  const codePoint = (character: string): number => character.codePointAt(0) ?? 0;
  const range = (first: string, last = first): number =>
    codePoint(first) > codePoint(last) ? fail() : term(TERM_RANGE, codePoint(first), codePoint(last));
  const concat = (terms: readonly number[]): number =>
    terms.reduceRight((tail, head) => term(TERM_CONCAT, head, tail), EMPTY_TERM);
  const anyCharacter = range("\0", "\u{10ffff}");
  const otherThan = (set: number): number => term(TERM_AND, anyCharacter, term(TERM_NOT, set));

  /** Consumes what the regular expression matches, which must be anchored at the start. */
  function take(token: RegExp): RegExpExecArray | null {
    const found = token.exec(rest);
    rest = rest.slice(found?.[0].length);
    return found;
  }
  const need = (token: RegExp): RegExpExecArray => take(token) ?? fail();
  const character = (): string => need(/^(?:\\|(?!\\))(.)/su)[1];

  function joined(op: number, separator: RegExp, parse: () => number): number {
    let result = parse();
    while (take(separator)) result = term(op, result, parse());
    return result;
  }

  function union(): number {
    return joined(TERM_OR, /^\|/, () => joined(TERM_AND, /^&/, sequence));
  }

  function sequence(): number {
    const parts = [repeated()];
    while (/^[^)|&]/.test(rest)) parts.push(repeated());
    return concat(parts);
  }

  function repeated(): number {
    let result = atom();
    while (/^[?*+{]/.test(rest)) {
      const [least, most] = repeatCounts();
      if (least > most) fail();
      // In Lucene, the star of what matches nothing does not even match the empty string.
      result = most === UNBOUNDED && isEmpty(result) ? NO_TERM : term(TERM_REPEAT, result, least, most);
    }
    return result;
  }

  function repeatCounts(): [least: number, most: number] {
    if (take(/^\?/)) return [0, 1];
    if (take(/^\*/)) return [0, UNBOUNDED];
    if (take(/^\+/)) return [1, UNBOUNDED];
    const [, least, most = least] = need(/^\{(\d{1,9})(?:,(\d{0,9}))?\}/);
    return [Number(least), most === "" ? UNBOUNDED : Number(most)];
  }

  function atom(): number {
    if (++nesting > MAX_NESTING) fail();
    const result = atomInside();
    nesting--;
    return result;
  }

  function atomInside(): number {
    switch (take(/^(?:\(\)|[~[.#@"(<])/)?.[0]) {
      case "~":
        return term(TERM_NOT, atom());
      case "[":
        return take(/^\^/) ? otherThan(members()) : members();
      case ".":
        return anyCharacter;
      case "#":
        return NO_TERM;
      case "@":
        return FULL_TERM;
      case '"':
        return concat([...need(/^([^"]*)"/)[1]].map((each) => range(each)));
      case "()":
        return EMPTY_TERM;
      case "(": {
        const inner = union();
        need(/^\)/);
        return inner;
      }
      case "<":
        return interval(need(/^(\+?\d+)-(\+?\d+)>/));
      default:
        return namedClass() ?? range(character());
    }
  }

  function namedClass(): number | undefined {
    const letter = take(/^\\([a-z])/i)?.[1];
    if (!letter) return undefined;
    const pairs = CLASSES[letter.toLowerCase()]?.match(/../gs) ?? fail();
    const set = pairs.reduce((all, pair) => term(TERM_OR, all, range(pair[0], pair[1])), NO_TERM);
    return letter in CLASSES ? set : otherThan(set);
  }

  function members(): number {
    let set = NO_TERM;
    do set = term(TERM_OR, set, namedClass() ?? member());
    while (!take(/^]/));
    return set;
  }

  function member(): number {
    const isEscaped = rest.startsWith("\\");
    const first = character();
    return range(first, !isEscaped && take(/^-/) ? character() : first);
  }

  /** Bounds of one length fix the width. Otherwise any number of zeros may lead. */
  function interval([, first, second]: readonly string[]): number {
    const [least, most] = [Number(first), Number(second)].sort((a, b) => a - b);
    if (most >= 2 ** 31) fail();
    if (first.length === second.length) return between(least, most, first.length);
    let numbers = NO_TERM;
    for (let width = String(least).length; width <= String(most).length; width++) {
      numbers = term(TERM_OR, numbers, between(least, Math.min(most, 10 ** width - 1), width));
    }
    return concat([term(TERM_REPEAT, range("0"), 0, UNBOUNDED), numbers]);
  }

  function between(least: number, most: number, width: number): number {
    // Equal to the bound so far, or past it at some digit and then anything.
    const within = (bound: number, past: (digit: string) => number): number =>
      [...String(bound).padStart(width, "0")].reduceRight((tail, digit) => {
        const isPast = term(TERM_AND, past(digit), otherThan(range(digit)));
        return term(TERM_OR, concat([range(digit), tail]), concat([isPast, FULL_TERM]));
      }, EMPTY_TERM);
    const bounded = term(
      TERM_AND,
      within(least, (digit) => range(digit, "9")),
      within(most, (digit) => range("0", digit)),
    );
    return term(TERM_AND, bounded, term(TERM_REPEAT, range("0", "9"), width, width));
  }

  if (!isRegexp) {
    const wildcards: Record<string, number> = { "*": FULL_TERM, "?": anyCharacter };
    return concat([...pattern.matchAll(/\\?(.)/gsu)].map(([token, literal]) => wildcards[token] ?? range(literal)));
  }
  if (pattern.length < 2 || !pattern.endsWith("/")) fail();
  const parsed = rest ? union() : EMPTY_TERM;
  return rest ? fail() : parsed;
}

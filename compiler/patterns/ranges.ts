// Sets of code points, in the form that a `set` node holds: first, last, first, last, ..., sorted and disjoint.

import { ANY_CHARACTER, literal, MAX_CODE_POINT, NOTHING, type Syntax, union } from "./syntax.js";

export type Ranges = readonly number[];

export const FIRST_SURROGATE = 0xd800;
export const LAST_SURROGATE = 0xdfff;
export const BASIC_PLANE: Ranges = [0, 0xffff];
export const ASTRAL_PLANES: Ranges = [0x10000, MAX_CODE_POINT];

export function codePointOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

/** From spans such as `"a-z"` and single characters such as `"_"`. */
export function rangesOf(...spans: readonly string[]): Ranges {
  return unite(spans.map((span) => [span.charCodeAt(0), span.charCodeAt(span.length - 1)]));
}

export function pairsOf(ranges: Ranges): [first: number, last: number][] {
  return Array.from({ length: ranges.length / 2 }, (_, pair) => [ranges[2 * pair], ranges[2 * pair + 1]]);
}

export function unite(sets: readonly Ranges[]): Ranges {
  const united: number[] = [];
  for (const [first, last] of [...new Set(sets)].flatMap(pairsOf).sort((a, b) => a[0] - b[0])) {
    const end = united.length - 1;
    if (end > 0 && first <= united[end] + 1) united[end] = Math.max(united[end], last);
    else united.push(first, last);
  }
  return united;
}

export function invert(ranges: Ranges): Ranges {
  const gaps: number[] = [];
  let next = 0;
  for (const [first, last] of pairsOf(ranges)) {
    if (first > next) gaps.push(next, first - 1);
    next = last + 1;
  }
  if (next <= MAX_CODE_POINT) gaps.push(next, MAX_CODE_POINT);
  return gaps;
}

export function intersect(a: Ranges, b: Ranges): Ranges {
  return invert(unite([invert(a), invert(b)]));
}

/** The simplest tree that matches one character of the set. */
export function oneOf(ranges: Ranges): Syntax {
  if (ranges.length === 0) return NOTHING;
  if (ranges.length > 2) return { kind: "set", ranges };
  const [first, last] = ranges;
  if (first >= FIRST_SURROGATE && last <= LAST_SURROGATE) return NOTHING;
  if (first === last) return literal(String.fromCodePoint(first));
  return first === 0 && last === MAX_CODE_POINT ? ANY_CHARACTER : { kind: "set", ranges };
}

/** A union that consists only of sets becomes one set, so that `(\S|\s)*` is recognized as any string. */
export function alternation(parts: readonly Syntax[]): Syntax {
  const sets = parts.flatMap((part) => (part.kind === "set" ? [part.ranges] : []));
  return parts.length > 1 && sets.length === parts.length ? oneOf(unite(sets)) : union(parts);
}

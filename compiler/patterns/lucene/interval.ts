// Lucene's `<n-m>`: the decimal numbers of an interval.

import { oneOf } from "../ranges.js";
import { EMPTY_STRING, literal, repeat, type Syntax, sequence, union } from "../syntax.js";

const MAX_BOUND = 2 ** 31 - 1;
const ZERO = 0x30;

/** Undefined if the text between the brackets is not an interval. */
export function parseInterval(text: string): Syntax | undefined {
  const bounds = /^(\+?\d+)-(\+?\d+)$/.exec(text)?.slice(1);
  if (bounds === undefined) return undefined;
  const [low, high] = bounds.map(Number).sort((a, b) => a - b);
  if (high > MAX_BOUND) return undefined;

  const longest = String(high).length;
  if (bounds[0].length === bounds[1].length) {
    const padding = literal("0".repeat(bounds[0].length - longest));
    return sequence([padding, between(String(low).padStart(longest, "0"), String(high))]);
  }
  const byWidth: Syntax[] = [];
  for (let width = String(low).length; width <= longest; width++) {
    const last = Math.min(high, 10 ** width - 1);
    byWidth.push(between(String(low).padStart(width, "0"), String(last)));
  }
  return sequence([repeat(literal("0"), 0, Infinity), union(byWidth)]);
}

/** The digit strings from `low` to `high`, which have one length. */
function between(low: string, high: string): Syntax {
  if (low === "") return EMPTY_STRING;
  const [first, last] = [Number(low[0]), Number(high[0])];
  const [lowRest, highRest] = [low.slice(1), high.slice(1)];
  if (first === last) return sequence([digits(first, first), between(lowRest, highRest)]);

  const width = lowRest.length;
  const [zeros, nines] = ["0".repeat(width), "9".repeat(width)];
  const firstWhole = lowRest === zeros ? first : first + 1;
  const lastWhole = highRest === nines ? last : last - 1;
  const parts: Syntax[] = [];
  if (firstWhole > first) parts.push(sequence([digits(first, first), between(lowRest, nines)]));
  if (firstWhole <= lastWhole) {
    parts.push(
      sequence([digits(firstWhole, lastWhole), width > 0 ? repeat(digits(0, 9), width, width) : EMPTY_STRING]),
    );
  }
  if (lastWhole < last) parts.push(sequence([digits(last, last), between(zeros, highRest)]));
  return union(parts);
}

function digits(first: number, last: number): Syntax {
  return oneOf([ZERO + first, ZERO + last]);
}

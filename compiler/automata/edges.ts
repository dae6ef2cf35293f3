// The transitions of a state. The alphabet is divided into spans, and each span has one target.
//
// Symbols number the code points without the surrogates, so that every span contains real characters.

import { FIRST_SURROGATE, LAST_SURROGATE, pairsOf, type Ranges } from "../patterns/ranges.js";
import { MAX_CODE_POINT } from "../patterns/syntax.js";

const SURROGATE_COUNT = LAST_SURROGATE - FIRST_SURROGATE + 1;
const SYMBOL_COUNT = MAX_CODE_POINT + 1 - SURROGATE_COUNT;

/** Span `i` runs from `starts[i]` up to the next start. The first starts at 0, and neighbours differ in target. */
export interface Edges<T> {
  readonly starts: number[];
  readonly targets: T[];
}

/** A surrogate gets the symbol of the first code point after the surrogates. */
export function symbolOf(codePoint: number): number {
  return codePoint < FIRST_SURROGATE ? codePoint : Math.max(codePoint - SURROGATE_COUNT, FIRST_SURROGATE);
}

export function characterOf(symbol: number): string {
  return String.fromCodePoint(symbol < FIRST_SURROGATE ? symbol : symbol + SURROGATE_COUNT);
}

export function always<T>(target: T): Edges<T> {
  return { starts: [0], targets: [target] };
}

/** Starts a span at `start`, which may be where the last one started. */
function append<T>(edges: Edges<T>, start: number, target: T): void {
  const { starts, targets } = edges;
  if (starts[starts.length - 1] === start) {
    starts.pop();
    targets.pop();
  }
  if (start === SYMBOL_COUNT || (targets.length > 0 && targets[targets.length - 1] === target)) return;
  starts.push(start);
  targets.push(target);
}

export function edgesOfRanges<T>(ranges: Ranges, inside: T, outside: T): Edges<T> {
  const edges = always(outside);
  for (const [first, last] of pairsOf(ranges)) {
    append(edges, symbolOf(first), inside);
    append(edges, symbolOf(last + 1), outside);
  }
  return edges;
}

export function spanAt(starts: readonly number[], symbol: number): number {
  let low = 0;
  for (let high = starts.length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= symbol) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function endOfSpan(starts: readonly number[], span: number): number {
  return span + 1 < starts.length ? starts[span + 1] : SYMBOL_COUNT;
}

export function mapEdges<A, T>(edges: Edges<A>, change: (target: A) => T): Edges<T> {
  const mapped = always(change(edges.targets[0]));
  for (let span = 1; span < edges.starts.length; span++)
    append(mapped, edges.starts[span], change(edges.targets[span]));
  return mapped;
}

export function zipEdges<A, B, T>(a: Edges<A>, b: Edges<B>, join: (a: A, b: B) => T): Edges<T> {
  const zipped = always(join(a.targets[0], b.targets[0]));
  for (let spanA = 0, spanB = 0; ; ) {
    const endA = endOfSpan(a.starts, spanA);
    const endB = endOfSpan(b.starts, spanB);
    const start = Math.min(endA, endB);
    if (start === SYMBOL_COUNT) return zipped;
    if (endA === start) spanA++;
    if (endB === start) spanB++;
    append(zipped, start, join(a.targets[spanA], b.targets[spanB]));
  }
}

/** For each symbol, the targets that all these edges give it, in order, without those that `isKept` rejects. */
export function gatherEdges<T>(all: readonly Edges<T>[], isKept: (target: T) => boolean): Edges<T[]> {
  const cuts = new Set([0]);
  for (const edges of all) for (const start of edges.starts) cuts.add(start);
  const starts = [...cuts].sort((a, b) => a - b);
  const targets = starts.map((): T[] => []);
  for (const edges of all) {
    for (const [span, target] of edges.targets.entries()) {
      if (!isKept(target)) continue;
      const end = endOfSpan(edges.starts, span);
      for (let at = spanAt(starts, edges.starts[span]); starts[at] < end; at++) targets[at].push(target);
    }
  }
  return { starts, targets };
}

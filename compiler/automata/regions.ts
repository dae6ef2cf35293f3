// Walks several patterns side by side, shortest texts first, to find each way in which a text can match some of them
// and miss the others. Only the states that are reached are built.

import { LimitError } from "../patterns/error.js";
import { codePointOf } from "../patterns/ranges.js";
import type { Syntax } from "../patterns/syntax.js";
import { Derivatives } from "./derivatives.js";
import { characterOf, endOfSpan, gatherEdges, mapEdges, spanAt } from "./edges.js";
import { NO_TERM, type Term } from "./terms.js";

/** The texts that match the same patterns. */
export interface Region {
  /** One of the shortest, in readable characters where there is a choice. */
  readonly text: string;
  /** The positions of the patterns that match, in ascending order. */
  readonly matched: readonly number[];
}

const MAX_WALK_STATES = 50_000;
const MAX_WALK_STEPS = 3_000_000;
/** An automaton with more terms than this is not cached. */
const MAX_KEPT_TERMS = 50_000;

const READABLE = Array.from("xyzabcdefghijklmnopqrstuvw1234567890-_.XYZABCDEFGHIJKLMNOPQRSTUVW@=:/", codePointOf);
const FIRST_VISIBLE = codePointOf("!");
const FIRST_ACCENTED = codePointOf("à");

const automata = new WeakMap<Syntax, Derivatives>();

/** The pattern's automaton as far as earlier questions have built it, with a new budget. */
export function automatonOf(syntax: Syntax): Derivatives {
  const kept = automata.get(syntax);
  const automaton = kept !== undefined && kept.terms.count <= MAX_KEPT_TERMS ? kept : new Derivatives(syntax);
  automata.set(syntax, automaton);
  automaton.terms.allow(MAX_WALK_STEPS);
  return automaton;
}

/** A pattern that can still match, and its state. */
interface Thread {
  readonly position: number;
  readonly term: Term;
}

/** Yields each region that contains a text of `within`, once. Throws `LimitError`. */
export function* regionsOf(within: Syntax, patterns: readonly Syntax[]): Generator<Region> {
  const all = [within, ...patterns].map(automatonOf);
  const queue: { text: string; threads: readonly Thread[] }[] = [];
  const seenStates = new Set<string>();
  const seenRegions = new Set<string>();
  let steps = 0;

  const reach = (text: string, threads: readonly Thread[]): void => {
    steps += threads.length;
    if (threads[0]?.position !== 0) return;
    let key = "";
    for (const { position, term } of threads) key += `${position}:${term.id} `;
    if (seenStates.has(key)) return;
    seenStates.add(key);
    queue.push({ text, threads });
  };

  reach("", all.map(({ start }, position) => ({ position, term: start })).filter(isAlive));
  for (const { text, threads } of queue) {
    if (threads[0].term.accepts) {
      const matched = threads.flatMap(({ position, term }) => (position > 0 && term.accepts ? [position - 1] : []));
      if (!seenRegions.has(matched.join())) yield { text, matched };
      seenRegions.add(matched.join());
    }
    if (queue.length > MAX_WALK_STATES || steps > MAX_WALK_STEPS) {
      const limits = `${MAX_WALK_STATES} states or ${MAX_WALK_STEPS} steps`;
      throw new LimitError(`comparing the patterns takes more than the limit of ${limits}`);
    }
    const edges = threads.map(({ position, term }) =>
      mapEdges(all[position].edgesOf(term), (next) => ({ position, term: next })),
    );
    const { starts, targets } = gatherEdges(edges, isAlive);
    for (const [span, symbol] of symbolsByReadability(starts)) reach(text + characterOf(symbol), targets[span]);
  }
}

function isAlive({ term }: Thread): boolean {
  return term !== NO_TERM;
}

/** Chooses a symbol from each span. The spans with the most readable symbols come first. */
function symbolsByReadability(starts: readonly number[]): Map<number, number> {
  const symbols = new Map<number, number>();
  const offer = (span: number, symbol: number): void => {
    if (!symbols.has(span) && symbol < endOfSpan(starts, span)) symbols.set(span, symbol);
  };
  for (const symbol of READABLE) offer(spanAt(starts, symbol), symbol);
  for (const least of [FIRST_ACCENTED, FIRST_VISIBLE, 0]) {
    for (let span = 0; span < starts.length; span++) offer(span, Math.max(starts[span], least));
  }
  return symbols;
}

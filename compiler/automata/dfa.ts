// Builds deterministic automata over characters, either from a pattern or as the product of two others. Their states
// have labels that say which patterns match. The number of states can grow exponentially, so both ways have a limit.

import { LimitError } from "../patterns/error.js";
import { ANY_STRING, contains, type Syntax, sequence } from "../patterns/syntax.js";
import { Derivatives } from "./derivatives.js";
import { always, mapEdges, zipEdges } from "./edges.js";
import { minimize } from "./minimize.js";
import { FULL_TERM, NO_TERM, type Term } from "./terms.js";
import type { Dfa, State } from "./types.js";

const MAX_PATTERN_STATES = 10_000;
const MAX_PATTERN_STEPS = 500_000;

const NO_LABELS: readonly number[] = [];
const TO_DEAD = always(0);

/**
 * The minimal automaton of one pattern, with the label 0. Throws `LimitError`.
 *
 * A pattern that ends in `*` reports its match as soon as the part before the `*` has matched. If it `willShare` an
 * automaton, it does not remember that match, because remembering would double the states of the shared automaton.
 */
export function determinize(syntax: Syntax, willShare: boolean): Dfa {
  const head = willShare ? beforeFinalStar(syntax) : undefined;
  const derivatives = new Derivatives(head ?? syntax);
  derivatives.terms.allow(MAX_PATTERN_STEPS);
  const terms = [NO_TERM];
  const ids = new Map([[NO_TERM, 0]]);
  const idOf = (term: Term): number => {
    if (!ids.has(term)) ids.set(term, terms.push(term) - 1);
    return ids.get(term) ?? 0;
  };

  const start = idOf(derivatives.start);
  const states: State[] = [];
  for (const term of terms) {
    if (terms.length > MAX_PATTERN_STATES) {
      throw new LimitError(`a pattern needs more than the limit of ${MAX_PATTERN_STATES} states`);
    }
    const labels = term.accepts ? [0] : NO_LABELS;
    const edges = term === FULL_TERM ? TO_DEAD : mapEdges(derivatives.edgesOf(term), idOf);
    derivatives.terms.spend(edges.starts.length);
    const passes = head !== undefined || term === FULL_TERM;
    states.push({ edges, passing: passes ? labels : NO_LABELS, final: passes ? NO_LABELS : labels });
  }
  return minimize({ start, states });
}

function beforeFinalStar(syntax: Syntax): Syntax | undefined {
  // A look-ahead may reach into that `*`.
  if (syntax.kind !== "sequence" || syntax.parts.at(-1) !== ANY_STRING || contains(syntax, "look")) return undefined;
  return sequence(syntax.parts.slice(0, -1));
}

/**
 * Runs two automata side by side, and adds `labelOffset` to the second one's labels. Returns undefined if that takes
 * more than `maxStates`. The labels tell the two apart, so the product of minimal automata is minimal.
 */
export function product(a: Dfa, b: Dfa, labelOffset: number, maxStates: number): Dfa | undefined {
  const width = b.states.length;
  const pairs = [0];
  const ids = new Map([[0, 0]]);
  const idOf = (stateA: number, stateB: number): number => {
    const pair = stateA * width + stateB;
    let id = ids.get(pair);
    if (id === undefined) {
      id = pairs.push(pair) - 1;
      ids.set(pair, id);
    }
    return id;
  };
  const joinLabels = (first: readonly number[], second: readonly number[]): readonly number[] =>
    second.length === 0 ? first : first.concat(second.map((label) => label + labelOffset));

  const start = idOf(a.start, b.start);
  const states: State[] = [];
  for (const pair of pairs) {
    if (pairs.length > maxStates) return undefined;
    const left = a.states[Math.floor(pair / width)];
    const right = b.states[pair % width];
    states.push({
      edges: zipEdges(left.edges, right.edges, idOf),
      passing: joinLabels(left.passing, right.passing),
      final: joinLabels(left.final, right.final),
    });
  }
  return { start, states };
}

// Deterministic automata over characters whose states carry labels, and the two ways to make one: from a pattern, and
// from two others that run side by side. Either can grow exponentially, so both take a budget.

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
 * A pattern that ends in `*` passes as soon as what comes before has matched. If it `willShare` an automaton, it
 * then carries on as if it had not: to stop would be to remember it, which doubles the states of the whole.
 */
export function determinize(syntax: Syntax, willShare: boolean): Dfa {
  const head = willShare ? beforeFinalRun(syntax) : undefined;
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

function beforeFinalRun(syntax: Syntax): Syntax | undefined {
  // A look-ahead may reach into that `*`.
  if (syntax.kind !== "sequence" || syntax.parts.at(-1) !== ANY_STRING || contains(syntax, "look")) return undefined;
  return sequence(syntax.parts.slice(0, -1));
}

/**
 * Runs two automata side by side, the labels of the second raised by `labelOffset`. Undefined past `maxStates`.
 * The labels tell the two apart, so the product of minimal automata is minimal.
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

// Packs a set of patterns into a few automata, each of which tests all its patterns while it reads a text once.
//
// Each pattern gets its own minimal automaton, and these are combined into products along a balanced tree. If a product
// is much larger than its members, it is discarded and its two sides stay separate.

import { LimitError } from "../patterns/error.js";
import { childrenOf, type Syntax } from "../patterns/syntax.js";
import { determinize, product } from "./dfa.js";
import type { Dfa } from "./types.js";
import { type ByteDfa, toByteDfa } from "./utf8.js";

export type { ByteDfa };

export interface Scanner {
  /** Positions among the patterns. The automaton's labels are positions in this list. */
  readonly members: readonly number[];
  readonly dfa: ByteDfa;
}

const MAX_SHARED_STATES = 24_000;
/** A product may have this many states, and `MAX_GROWTH` more for each state that its members have alone. */
const FREE_STATES = 1024;
const MAX_GROWTH = 3;

interface Group {
  readonly members: readonly number[];
  readonly dfa: Dfa;
  readonly statesAlone: number;
  /** The automata that it is the product of. */
  readonly sides: readonly Group[];
}

/** `simulated` lists the patterns that need NFA simulation, because they have a variable or too many states. */
export function buildScanners(patterns: readonly Syntax[]): { scanners: Scanner[]; simulated: number[] } {
  const simulated: number[] = [];
  const withoutInnerLoop: Group[] = [];
  const withInnerLoop: Group[] = [];
  for (const [position, syntax] of patterns.entries()) {
    try {
      const dfa = determinize(syntax, patterns.length > 1);
      const group = { members: [position], dfa, statesAlone: dfa.states.length, sides: [] };
      (hasInnerLoop(syntax) ? withInnerLoop : withoutInnerLoop).push(group);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      simulated.push(position);
    }
  }

  const scanners: Scanner[] = [];
  const addScanner = ({ members, dfa, sides }: Group): void => {
    const table = toByteDfa(dfa);
    if (table !== undefined) scanners.push({ members, dfa: table });
    else if (sides.length > 0) sides.forEach(addScanner);
    else simulated.push(members[0]);
  };
  joinSmallest(pack(withoutInnerLoop), pack(withInnerLoop)).forEach(addScanner);
  return { scanners, simulated };
}

/** `*a*b` has to remember that it has seen `a`. Such patterns multiply in size, so they are packed separately. */
function hasInnerLoop(syntax: Syntax): boolean {
  return (syntax.kind === "sequence" ? syntax.parts.slice(1, -1) : childrenOf(syntax)).some(hasLoop);
}

function hasLoop(syntax: Syntax): boolean {
  return (syntax.kind === "repeat" && syntax.max === Infinity) || childrenOf(syntax).some(hasLoop);
}

function pack(groups: Group[]): Group[] {
  if (groups.length < 2) return groups;
  const half = groups.length >> 1;
  return joinSmallest(pack(groups.slice(0, half)), pack(groups.slice(half)));
}

/** It tries only one product, which limits the work that is wasted on discarded ones. */
function joinSmallest(left: Group[], right: Group[]): Group[] {
  const all = left.concat(right);
  if (left.length === 0 || right.length === 0) return all;
  const [a, b] = [smallest(left), smallest(right)];
  const statesAlone = a.statesAlone + b.statesAlone;
  const maxStates = Math.min(FREE_STATES + MAX_GROWTH * statesAlone, MAX_SHARED_STATES);
  const dfa = product(a.dfa, b.dfa, a.members.length, maxStates);
  if (dfa === undefined) return all;
  const joined = { members: a.members.concat(b.members), dfa, statesAlone, sides: [a, b] };
  return [...all.filter((group) => group !== a && group !== b), joined];
}

function smallest(groups: readonly Group[]): Group {
  return groups.reduce((best, group) => (group.dfa.states.length < best.dfa.states.length ? group : best));
}

// A pattern as a deterministic automaton that is built as it is walked. A state is a term: what the rest of the text
// must match. The state after a character is the term's derivative by it, which is as easy to find for a complement
// or an intersection as for a union.
//
// After matching moves past a look-ahead, it stays in front of the derivative as a condition on the rest of the text.
// A look-behind is advanced by every character that is read, wherever it stands in the term.

import { LimitError } from "../patterns/error.js";
import type { Syntax } from "../patterns/syntax.js";
import { always, type Edges, edgesOfRanges, gatherEdges, mapEdges, zipEdges } from "./edges.js";
import { EMPTY_TERM, FULL_TERM, NO_TERM, type Term, Terms } from "./terms.js";

/** This prevents a stack overflow. Only a long sequence of optional parts comes near it. */
const MAX_DEPTH = 600;

const NOWHERE = always(NO_TERM);

export class Derivatives {
  readonly terms = new Terms();
  readonly start: Term;
  readonly #derived = new Map<Term, Edges<Term>>();
  readonly #advanced = new Map<Term, Edges<Term>>();
  readonly #conditions = new Map<Term, Term>();
  #depth = 0;

  /** Throws `LimitError` if the pattern has a variable. */
  constructor(syntax: Syntax) {
    this.start = this.terms.fromSyntax(syntax);
  }

  /** The term's derivative by each character. */
  edgesOf(term: Term): Edges<Term> {
    return this.#derived.get(term) ?? this.#remember(this.#derived, term, () => this.#derive(term));
  }

  #remember<T>(known: Map<Term, T>, term: Term, find: () => T): T {
    if (this.#depth >= MAX_DEPTH)
      throw new LimitError(`a pattern has more than the limit of ${MAX_DEPTH} parts in a row`);
    this.#depth++;
    try {
      const found = find();
      known.set(term, found);
      return found;
    } finally {
      this.#depth--;
    }
  }

  #derive(term: Term): Edges<Term> {
    switch (term.kind) {
      case "everything":
        return always(FULL_TERM);
      case "set":
        return edgesOfRanges(term.numbers, EMPTY_TERM, NO_TERM);
      case "or":
      case "and":
        return this.#join(term.kind, term.parts.map(this.edgesOf, this));
      case "not":
        return mapEdges(this.edgesOf(term.parts[0]), (inner) => this.terms.not(inner));
      case "concat": {
        const [head, tail] = term.parts;
        return this.#orSkipping(head, this.#consumeIn(head, tail), () => this.edgesOf(tail));
      }
      case "repeat": {
        const [inner] = term.parts;
        const [min, max] = term.numbers;
        const round = this.#consumeIn(inner, this.terms.repeat(inner, Math.max(min - 1, 0), max - 1));
        // If a repetition can be empty, empty repetitions satisfy the minimum count.
        return min < 2
          ? round
          : this.#orSkipping(inner, round, () => this.#consumeIn(inner, this.terms.repeat(inner, 0, max - 1)));
      }
      default:
        return NOWHERE;
    }
  }

  /** The derivatives of `head` followed by `tail`, in which `head` consumes the character. */
  #consumeIn(head: Term, tail: Term): Edges<Term> {
    const { terms } = this;
    return zipEdges(this.edgesOf(head), this.#advance(tail), (rest, advancedTail) =>
      terms.or(alternativesOf(rest).map((alternative) => terms.concat(alternative, advancedTail))),
    );
  }

  /** Adds to `taken` the derivatives `beyond`, which count only where `skipped` matches the empty string. */
  #orSkipping(skipped: Term, taken: Edges<Term>, beyond: () => Edges<Term>): Edges<Term> {
    const { terms } = this;
    const condition = this.#conditionOf(skipped);
    if (condition === NO_TERM) return taken;
    const guarded = zipEdges(this.edgesOf(condition), beyond(), (remaining, rest) => {
      if (remaining === FULL_TERM) return rest;
      return terms.or(alternativesOf(rest).map((alternative) => terms.concat(terms.ahead(remaining), alternative)));
    });
    return zipEdges(taken, guarded, (a, b) => terms.or([a, b]));
  }

  #join(kind: "or" | "and", all: readonly Edges<Term>[]): Edges<Term> {
    const neutral = kind === "or" ? NO_TERM : FULL_TERM;
    const gathered = gatherEdges(all, (target) => target !== neutral);
    this.terms.spend(all.length + gathered.starts.length);
    return mapEdges(gathered, (parts) => this.terms[kind](parts));
  }

  /** What the rest of the text must match for the term to match the empty string here. */
  #conditionOf(term: Term): Term {
    if (!term.looks) return term.accepts ? FULL_TERM : NO_TERM;
    return this.#conditions.get(term) ?? this.#remember(this.#conditions, term, () => this.#findCondition(term));
  }

  #findCondition(term: Term): Term {
    if (term.kind === "ahead") return term.parts[0];
    if (term.kind === "repeat" && term.numbers[0] === 0) return FULL_TERM;
    const conditions = term.parts.map(this.#conditionOf, this);
    if (term.kind === "not") return this.terms.not(conditions[0]);
    return term.kind === "or" ? this.terms.or(conditions) : this.terms.and(conditions);
  }

  /** The term after another part of the pattern has consumed a character. Only its look-behinds change. */
  #advance(term: Term): Edges<Term> {
    if (!term.looksBehind) return always(term);
    return this.#advanced.get(term) ?? this.#remember(this.#advanced, term, () => this.#findAdvanced(term));
  }

  #findAdvanced(term: Term): Edges<Term> {
    const { terms } = this;
    if (term.kind === "behind") return mapEdges(this.edgesOf(term.parts[0]), (soFar) => terms.behind(soFar));
    const parts = term.parts.map(this.#advance, this);
    if (term.kind === "or" || term.kind === "and") return this.#join(term.kind, parts);
    if (term.kind === "concat") return zipEdges(parts[0], parts[1], (head, tail) => terms.concat(head, tail));
    if (term.kind === "repeat")
      return mapEdges(parts[0], (inner) => terms.repeat(inner, term.numbers[0], term.numbers[1]));
    return mapEdges(parts[0], (inner) => (term.kind === "not" ? terms.not(inner) : terms.ahead(inner)));
  }
}

function alternativesOf(term: Term): readonly Term[] {
  return term.kind === "or" ? term.parts : [term];
}

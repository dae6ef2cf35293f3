// Regular expressions in a normal form. Each term is created only once, so equal terms are the same object.
// The normal form ensures that a term has a finite number of derivatives.

import { LimitError } from "../patterns/error.js";
import { codePointOf, type Ranges } from "../patterns/ranges.js";
import { ANY_STRING, type Syntax } from "../patterns/syntax.js";

export type TermKind =
  | "nothing"
  | "empty"
  | "everything"
  | "set"
  /** It has a head and a tail. The head is never a `concat`. */
  | "concat"
  | "or"
  | "and"
  | "not"
  | "repeat"
  /** It consumes nothing, and matches if its part matches the whole rest of the text. */
  | "ahead"
  /** It consumes nothing. Its part is derived by every character so far, and must then match the empty string. */
  | "behind";

export interface Term {
  readonly id: number;
  readonly kind: TermKind;
  readonly parts: readonly Term[];
  /** The ranges of a `set`; the minimum and maximum counts of a `repeat`. */
  readonly numbers: readonly number[];
  /** Whether it matches when the text ends here. */
  readonly accepts: boolean;
  readonly looks: boolean;
  readonly looksBehind: boolean;
}

const NONE: readonly never[] = [];

function constant(id: number, kind: TermKind, accepts: boolean): Term {
  return { id, kind, parts: NONE, numbers: NONE, accepts, looks: false, looksBehind: false };
}

export const NO_TERM = constant(0, "nothing", false);
export const EMPTY_TERM = constant(1, "empty", true);
export const FULL_TERM = constant(2, "everything", true);
const CONSTANT_COUNT = 3;

export class Terms {
  readonly #byKey = new Map<string, Term>();
  #budget = Infinity;
  #spent = 0;

  get count(): number {
    return this.#byKey.size;
  }

  /** Starts a new budget. */
  allow(steps: number): void {
    this.#budget = steps;
    this.#spent = 0;
  }

  spend(steps: number): void {
    this.#spent += steps;
    if (this.#spent > this.#budget)
      throw new LimitError(`a pattern takes more than the limit of ${this.#budget} steps`);
  }

  /** Builds from the end, so that the derivative of a literal is a term that exists already. */
  fromSyntax(syntax: Syntax, tail = EMPTY_TERM): Term {
    if (syntax.kind === "sequence") return syntax.parts.reduceRight((rest, part) => this.fromSyntax(part, rest), tail);
    if (syntax.kind !== "literal") return this.concat(this.#fromOperator(syntax), tail);
    const codePoints = Array.from(syntax.text, codePointOf);
    return codePoints.reduceRight((rest, codePoint) => this.concat(this.#set([codePoint, codePoint]), rest), tail);
  }

  #fromOperator(syntax: Exclude<Syntax, { kind: "literal" | "sequence" }>): Term {
    switch (syntax.kind) {
      case "set":
        return this.#set(syntax.ranges);
      case "union":
        return this.or(syntax.parts.map((part) => this.fromSyntax(part)));
      case "intersection":
        return this.and(syntax.parts.map((part) => this.fromSyntax(part)));
      case "complement":
        return this.not(this.fromSyntax(syntax.inner));
      case "repeat":
        return syntax === ANY_STRING ? FULL_TERM : this.repeat(this.fromSyntax(syntax.inner), syntax.min, syntax.max);
      case "look": {
        const isAhead = syntax.side === "ahead";
        const found = isAhead
          ? this.fromSyntax(syntax.inner, FULL_TERM)
          : this.concat(FULL_TERM, this.fromSyntax(syntax.inner));
        const wanted = syntax.negated ? this.not(found) : found;
        return isAhead ? this.ahead(wanted) : this.behind(wanted);
      }
      case "variable":
        throw new LimitError(`a pattern depends on the variable \`${syntax.name}\``, "give the variable a value first");
    }
  }

  #set(ranges: Ranges): Term {
    return this.#intern("set", NONE, ranges, false);
  }

  concat(head: Term, tail: Term): Term {
    if (head === NO_TERM || tail === NO_TERM) return NO_TERM;
    if (head === EMPTY_TERM) return tail;
    if (tail === EMPTY_TERM) return head;
    if (head.kind === "concat") return factorsOf(head).reduceRight((rest, factor) => this.concat(factor, rest), tail);

    const next = tail.kind === "concat" ? tail.parts[0] : tail;
    if (head === FULL_TERM && next === FULL_TERM) return tail;
    if (head.kind === "ahead" && next.kind === "ahead") {
      const both = this.ahead(this.and([head.parts[0], next.parts[0]]));
      return next === tail ? both : this.concat(both, tail.parts[1]);
    }
    return this.#intern("concat", [head, tail], NONE, head.accepts && tail.accepts);
  }

  or(parts: readonly Term[]): Term {
    return this.#junction("or", parts, NO_TERM, FULL_TERM);
  }

  and(parts: readonly Term[]): Term {
    return this.#junction("and", parts, FULL_TERM, NO_TERM);
  }

  #junction(kind: "or" | "and", parts: readonly Term[], neutral: Term, absorbing: Term): Term {
    if (parts.length === 1) return parts[0];
    const distinct = new Set<Term>();
    for (const part of parts) {
      if (part === absorbing) return absorbing;
      if (part.kind === kind) for (const inner of part.parts) distinct.add(inner);
      else if (part !== neutral) distinct.add(part);
    }
    const sorted = [...distinct].sort((a, b) => a.id - b.id);
    if (sorted.length < 2) return sorted[0] ?? neutral;
    const accepts = kind === "or" ? sorted.some((part) => part.accepts) : sorted.every((part) => part.accepts);
    return this.#intern(kind, sorted, NONE, accepts);
  }

  not(inner: Term): Term {
    if (inner === NO_TERM) return FULL_TERM;
    if (inner === FULL_TERM) return NO_TERM;
    return inner.kind === "not" ? inner.parts[0] : this.#intern("not", [inner], NONE, !inner.accepts);
  }

  repeat(inner: Term, min: number, max: number): Term {
    if (max === 0 || inner === EMPTY_TERM) return EMPTY_TERM;
    if (inner === NO_TERM) return min === 0 ? EMPTY_TERM : NO_TERM;
    if (inner === FULL_TERM || (min === 1 && max === 1)) return inner;
    const least = inner.accepts && !inner.looks ? 0 : min;
    return this.#intern("repeat", [inner], [least, max], least === 0 || inner.accepts);
  }

  ahead(rest: Term): Term {
    return this.#look("ahead", rest);
  }

  behind(soFar: Term): Term {
    return this.#look("behind", soFar);
  }

  #look(kind: "ahead" | "behind", inner: Term): Term {
    if (inner === NO_TERM) return NO_TERM;
    return inner === FULL_TERM ? EMPTY_TERM : this.#intern(kind, [inner], NONE, inner.accepts);
  }

  #intern(kind: TermKind, parts: readonly Term[], numbers: readonly number[], accepts: boolean): Term {
    this.spend(1 + parts.length + numbers.length);
    let key: string = kind;
    for (const part of parts) key += ` ${part.id}`;
    for (const number of numbers) key += `,${number}`;
    let term = this.#byKey.get(key);
    if (term === undefined) {
      const looksBehind = kind === "behind" || parts.some((part) => part.looksBehind);
      const looks = looksBehind || kind === "ahead" || parts.some((part) => part.looks);
      term = { id: CONSTANT_COUNT + this.#byKey.size, kind, parts, numbers, accepts, looks, looksBehind };
      this.#byKey.set(key, term);
    }
    return term;
  }
}

function factorsOf(concat: Term): Term[] {
  const factors: Term[] = [];
  let rest = concat;
  for (; rest.kind === "concat"; rest = rest.parts[1]) factors.push(rest.parts[0]);
  return [...factors, rest];
}

// What the generators of policies share: seeded choices, and the shape of what they make.

import type { Decision, DecisionRequest, Dialect } from "rolecast";

export interface GeneratedSuite {
  /** By plain file name. Both sides read the same texts. */
  readonly files: Record<string, string>;
  /** The body of `GET _resolve/index/*`. */
  readonly catalog?: object;
  /** Without it, a policy of which the engine skips any part must be refused whole. */
  readonly skipInvalid?: boolean;
  readonly requests: readonly DecisionRequest[];
  /** Asked when two decisions differ: the name of the deliberate difference that explains it, if one does. */
  readonly excuse?: (request: DecisionRequest, expected: Decision, actual: Decision) => string | undefined;
}

/** Each file of generators exports one as `generate`. All its choices come from `random`. */
export type Generator = (random: Random, dialect: Dialect) => GeneratedSuite;

export class Random {
  #state = 0;

  /** Equal seeds give equal choices. */
  constructor(...seeds: number[]) {
    for (const seed of seeds) this.#state = mix(this.#state + mix(seed + 1));
  }

  /** An integer from 0 to `bound - 1`. */
  below(bound: number): number {
    return Math.floor(this.#fraction() * bound);
  }

  /** An integer, both ends included. */
  between(min: number, max: number): number {
    return min + this.below(max - min + 1);
  }

  chance(probability: number): boolean {
    return this.#fraction() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** Runs one of the makers, each as often as its weight says. */
  weighted<T>(...choices: (readonly [weight: number, make: () => T])[]): T {
    let left = this.#fraction() * choices.reduce((sum, [weight]) => sum + weight, 0);
    for (const [weight, make] of choices) {
      left -= weight;
      if (left < 0) return make();
    }
    return choices[0][1]();
  }

  /** From `min` to `max` results of `make`. */
  many<T>(min: number, max: number, make: (position: number) => T): T[] {
    return Array.from({ length: this.between(min, max) }, (_, position) => make(position));
  }

  /** From `min` to `max` of the items, without repeats, in any order. */
  some<T>(items: readonly T[], min: number, max: number): T[] {
    const left = [...items];
    const most = Math.min(max, left.length);
    return this.many(Math.min(min, most), most, () => left.splice(this.below(left.length), 1)[0]);
  }

  #fraction(): number {
    this.#state = (this.#state + 0x9e3779b9) >>> 0;
    return mix(this.#state) / 2 ** 32;
  }
}

/** Spreads every bit of a word over all of it. */
function mix(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return (twice ^ (twice >>> 15)) >>> 0;
}

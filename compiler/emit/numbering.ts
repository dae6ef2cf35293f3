// Gives equal things one number, in the order in which they first appear.

import { childrenOf, type Syntax } from "../patterns/syntax.js";

export class Numbering<T> {
  readonly items: T[] = [];
  readonly #numbers = new Map<string | number, number>();

  /** `make` is called, with the new number, only when the key is new. */
  of(key: string | number, make: (number: number) => T): number {
    let number = this.#numbers.get(key);
    if (number === undefined) {
      number = this.items.length;
      this.#numbers.set(key, number);
      this.items.push(make(number));
    }
    return number;
  }
}

/** Numbers syntax trees by their structure. */
export class Shapes {
  readonly #known = new Map<Syntax, number>();
  readonly #numbering = new Numbering<Syntax>();

  of(syntax: Syntax): number {
    let shape = this.#known.get(syntax);
    if (shape === undefined) {
      const children = childrenOf(syntax).map((child) => this.of(child));
      shape = this.#numbering.of(`${syntax.kind} ${children} ${detailsOf(syntax)}`, () => syntax);
      this.#known.set(syntax, shape);
    }
    return shape;
  }
}

function detailsOf(syntax: Syntax): string {
  switch (syntax.kind) {
    case "literal":
      return syntax.text;
    case "set":
      return syntax.ranges.join();
    case "repeat":
      return `${syntax.min} ${syntax.max}`;
    case "look":
      return `${syntax.side} ${syntax.negated}`;
    case "variable":
      return JSON.stringify(syntax.value);
    default:
      return "";
  }
}

export function sortedOnce(numbers: readonly number[]): readonly number[] {
  return numbers.length < 2 ? numbers : [...new Set(numbers)].sort((a, b) => a - b);
}

/** The list under a key of the map, made empty if there was none. */
export function listIn<K, V>(map: Map<K, V[]>, key: K): V[] {
  const list = map.get(key) ?? [];
  map.set(key, list);
  return list;
}

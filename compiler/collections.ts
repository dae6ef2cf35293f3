// Small helpers for lists and maps.

/** Gives equal things one number, in the order in which they first appear. */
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

export function sortedOnce(numbers: readonly number[]): readonly number[] {
  return numbers.length < 2 ? numbers : [...new Set(numbers)].sort((a, b) => a - b);
}

/** The list under a key of the map, made empty if there was none. */
export function listIn<K, V>(map: Map<K, V[]>, key: K): V[] {
  const list = map.get(key) ?? [];
  map.set(key, list);
  return list;
}

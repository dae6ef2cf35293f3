// Remembers what kind of line each combination of raw field values makes, so that a line like an earlier one is never
// decoded. The values are compared in full, so two lines are never confused. This is a hot path.

import type { LineKind } from "./collector.js";

interface Entry {
  readonly words: Int32Array;
  readonly kind: LineKind;
  /** Another entry with the same hash. */
  readonly next: Entry | undefined;
}

/** Enough for the longest line that the scanner takes, with a header for each field. */
const MAX_KEY_WORDS = 2 ** 17;
/** When the cache holds this much, it starts again. Most of it is lines that are skipped, which nothing else bounds. */
const MAX_CACHED_WORDS = 2 ** 24;
/** What an entry costs besides its values. */
const ENTRY_WORDS = 48;

export class KindCache {
  readonly #entries = new Map<number, Entry>();
  readonly #key = new Int32Array(MAX_KEY_WORDS);
  /** Whoever writes the log cannot aim for colliding hashes without knowing this. */
  readonly #seed = Math.floor(Math.random() * 2 ** 30);
  #length = 0;
  #hash = 0;
  #cachedWords = 0;

  startKey(): void {
    this.#length = 0;
    this.#hash = this.#seed;
  }

  /** `tag` tells the field and the type of its value. At least four bytes of the line must precede `end`. */
  addValue(tag: number, view: DataView, start: number, end: number): void {
    const key = this.#key;
    let length = this.#length;
    const header = ((end - start) << 12) | tag;
    key[length++] = header;
    let hash = this.#hash ^ header;
    let at = start;
    for (; at + 4 <= end; at += 4) {
      const word = view.getInt32(at, true);
      key[length++] = word;
      hash = Math.imul(hash ^ word, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const rest = at === end ? 0 : view.getInt32(end - 4, true) >>> (8 * (4 - (end - at)));
    key[length++] = rest;
    this.#hash = Math.imul(hash ^ rest, 0x85ebca6b);
    this.#length = length;
  }

  get(): LineKind | undefined {
    const key = this.#key;
    const length = this.#length;
    for (let entry = this.#entries.get(this.#hash >> 2); entry !== undefined; entry = entry.next) {
      const { words } = entry;
      if (words.length !== length) continue;
      let at = 0;
      while (at < length && words[at] === key[at]) at++;
      if (at === length) return entry.kind;
    }
    return undefined;
  }

  set(kind: LineKind): void {
    this.#cachedWords += this.#length + ENTRY_WORDS;
    if (this.#cachedWords > MAX_CACHED_WORDS) {
      this.#entries.clear();
      this.#cachedWords = 0;
    }
    const slot = this.#hash >> 2;
    this.#entries.set(slot, { words: this.#key.slice(0, this.#length), kind, next: this.#entries.get(slot) });
  }
}

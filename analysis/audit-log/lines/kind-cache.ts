// Remembers what kind of line each combination of raw field values makes, so that a line like an earlier one is never
// decoded. The values are compared in full, so two lines are never confused. This is a hot path.

import type { LineKind } from "./collector.js";

/** Enough for the longest line that the scanner takes, with a header for each field. */
const MAX_KEY_WORDS = 2 ** 17;
/** When the cache holds this much, it starts again. Most of it is lines that are skipped, which nothing else bounds. */
const MAX_STORED_WORDS = 2 ** 24;
const SLOTS = 2 ** 18;

// | the next entry of the slot, or 0 | hash | position in `kinds` | length | words ... |
const NEXT = 0;
const HASH = 1;
const KIND = 2;
const LENGTH = 3;
const WORDS = 4;

export class KindCache {
  /** Where each slot's first entry is, or 0. */
  readonly #slots = new Int32Array(SLOTS);
  #entries = new Int32Array(MAX_KEY_WORDS * 2);
  #end = 1;
  readonly #kinds: LineKind[] = [];
  readonly #key = new Int32Array(MAX_KEY_WORDS);
  /** Whoever writes the log cannot aim for colliding hashes without knowing this. */
  readonly #seed = Math.floor(Math.random() * 2 ** 30);
  #length = 0;
  #hash = 0;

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
    const hash = this.#hash;
    const entries = this.#entries;
    for (let entry = this.#slots[slotOf(hash)]; entry !== 0; entry = entries[entry + NEXT]) {
      if (entries[entry + HASH] !== hash || entries[entry + LENGTH] !== length) continue;
      let at = 0;
      while (at < length && entries[entry + WORDS + at] === key[at]) at++;
      if (at === length) return this.#kinds[entries[entry + KIND]];
    }
    return undefined;
  }

  set(kind: LineKind): void {
    if (this.#end + WORDS + this.#length > this.#entries.length) this.#makeRoom();
    const entries = this.#entries;
    const entry = this.#end;
    const slot = slotOf(this.#hash);
    entries[entry + NEXT] = this.#slots[slot];
    entries[entry + HASH] = this.#hash;
    entries[entry + KIND] = this.#kinds.push(kind) - 1;
    entries[entry + LENGTH] = this.#length;
    for (let at = 0; at < this.#length; at++) entries[entry + WORDS + at] = this.#key[at];
    this.#slots[slot] = entry;
    this.#end = entry + WORDS + this.#length;
  }

  #makeRoom(): void {
    if (this.#entries.length < MAX_STORED_WORDS) {
      const larger = new Int32Array(this.#entries.length * 2);
      larger.set(this.#entries);
      this.#entries = larger;
    } else {
      this.#slots.fill(0);
      this.#kinds.length = 0;
      this.#end = 1;
    }
  }
}

/** The high bits of a product are the better mixed. */
function slotOf(hash: number): number {
  return (hash >>> 14) & (SLOTS - 1);
}

// Sorts a few ids without comparing them, which would mispredict a branch for most. Each id sets a bit, a second level
// of bits says which words are in use, and the bits are then read back in order.

export class IdSorter {
  readonly #idBits: Int32Array;
  readonly #usedWords: Int32Array;

  /** Every id will be below `limit`. */
  constructor(limit: number) {
    this.#idBits = new Int32Array((limit >> 5) + 1);
    this.#usedWords = new Int32Array((limit >> 10) + 1);
  }

  /** Sorts the first `count` ids in place. There must be no repeats. */
  sort(ids: Uint32Array, count: number): void {
    const idBits = this.#idBits;
    const usedWords = this.#usedWords;
    for (let i = 0; i < count; i++) {
      const id = ids[i];
      idBits[id >> 5] |= 1 << id;
      usedWords[id >> 10] |= 1 << (id >> 5);
    }
    // Reading a bit clears it, which leaves both levels empty for the next call.
    for (let i = 0, group = 0; i < count; i++) {
      while (usedWords[group] === 0) group++;
      const word = (group << 5) + lowestBit(usedWords[group]);
      const bits = idBits[word];
      const rest = bits & (bits - 1);
      ids[i] = (word << 5) + lowestBit(bits);
      idBits[word] = rest;
      usedWords[group] ^= Number(rest === 0) << word;
    }
  }
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

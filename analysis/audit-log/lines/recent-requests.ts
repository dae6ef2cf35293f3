// Remembers a number for each recent request, in fixed memory. The lines of one request are close together in a log,
// so older requests can be forgotten. Two hash tables take turns: when the newer is half full, the older is cleared.

/** At least this many of the latest entries are remembered. */
const ENTRIES = 2 ** 14;
const SLOTS = 2 * ENTRIES;
/** | low hash | high hash | value, or 0 if the slot is empty | */
const SLOT_WORDS = 3;

const encoder = new TextEncoder();

/** A 64-bit hash of a request's id. One object is reused for every line. */
export class RequestHash {
  low = 0;
  high = 0;
  /** False if the line has no request id. */
  isPresent = false;

  ofValue(id: unknown): this {
    this.isPresent = false;
    if (typeof id !== "string") return this;
    const bytes = encoder.encode(id);
    return this.ofBytes(new DataView(bytes.buffer, bytes.byteOffset), 0, bytes.length);
  }

  ofBytes(view: DataView, start: number, end: number): this {
    let low = end - start;
    let high = 0x2545f491;
    for (let at = start; at < end; ) {
      const isWhole = at + 4 <= end;
      const word = isWhole ? view.getInt32(at, true) : view.getUint8(at);
      at += isWhole ? 4 : 1;
      low = Math.imul(low ^ word, 0x9e3779b1);
      low ^= low >>> 15;
      high = Math.imul(high + word, 0x85ebca6b);
      high ^= high >>> 13;
    }
    this.low = low;
    this.high = high;
    this.isPresent = true;
    return this;
  }
}

export class RecentRequests {
  #newer = new Int32Array(SLOTS * SLOT_WORDS);
  #older = new Int32Array(SLOTS * SLOT_WORDS);
  #count = 0;

  /** 0 if there is none. A request has a separate number in each `scope`. */
  get({ low, high }: RequestHash, scope: number): number {
    const key = withScope(low, scope);
    const newer = this.#newer;
    const older = this.#older;
    return newer[find(newer, key, high) + 2] || older[find(older, key, high) + 2];
  }

  /** `value` must not be 0. */
  set({ low, high }: RequestHash, scope: number, value: number): void {
    if (this.#count === ENTRIES) {
      [this.#newer, this.#older] = [this.#older.fill(0), this.#newer];
      this.#count = 0;
    }
    const key = withScope(low, scope);
    const table = this.#newer;
    const at = find(table, key, high);
    if (table[at + 2] === 0) this.#count++;
    table[at] = key;
    table[at + 1] = high;
    table[at + 2] = value;
  }
}

function withScope(low: number, scope: number): number {
  return low ^ Math.imul(scope, 0x9e3779b1);
}

/** The key's slot, or the empty slot where it belongs. A table is never more than half full, so the search ends. */
function find(table: Int32Array, low: number, high: number): number {
  for (let slot = low & (SLOTS - 1); ; slot = (slot + 1) & (SLOTS - 1)) {
    const at = slot * SLOT_WORDS;
    if (table[at + 2] === 0 || (table[at] === low && table[at + 1] === high)) return at;
  }
}

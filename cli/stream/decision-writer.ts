// Writes decisions as lines of JSON, into one buffer for a batch. The two usual decisions are put together from pieces
// that were encoded beforehand, and are byte for byte what `JSON.stringify` would give.

import type { Decision } from "../../bindings/index.js";
import type { UsualLine } from "../../bindings/internal.js";
import { escapeJson } from "../output/terminal.js";
import { IdSorter } from "./id-sorter.js";

/** The fixed parts of a usual decision. The piece of each role follows them, by id. */
const FIXED_PIECES = [
  '{"roles":[',
  '],"allowed":true,"denied":[],"access":{"',
  '":{}}}\n',
  '],"allowed":false,"denied":["',
  '"]}\n',
];
const [START, BEFORE_ALLOWED, AFTER_ALLOWED, BEFORE_DENIED, AFTER_DENIED] = FIXED_PIECES.keys();
const FIRST_ROLE = FIXED_PIECES.length;

/** Pieces are copied this many bytes at a time. The next piece overwrites the excess. */
const STEP = 16;
/** From this byte on, a character may need escaping for a terminal. */
const DELETE = 0x7f;
/** Escaping turns that one byte into six. */
const MOST_BYTES_ESCAPED = 6;
const FIRST_CAPACITY = 1 << 16;

export class DecisionWriter {
  /** All pieces, end to end, which takes far less of the processor's cache than an object for each. */
  readonly #pieces: DataView;
  /** Where each piece starts, and then where the last one ends. */
  readonly #starts: Int32Array;
  readonly #longestPiece: number;
  readonly #sorter: IdSorter;
  #buffer = Buffer.allocUnsafeSlow(FIRST_CAPACITY);
  #view = new DataView(this.#buffer.buffer);
  #length = 0;

  constructor(roleNames: readonly string[]) {
    const texts = [...FIXED_PIECES, ...roleNames.map((name) => `${escapeJson(JSON.stringify(name))},`)];
    this.#pieces = new DataView(new TextEncoder().encode(texts.join("") + " ".repeat(STEP)).buffer);
    this.#starts = new Int32Array(texts.length + 1);
    const lengths = texts.map((text) => Buffer.byteLength(text));
    for (const [piece, length] of lengths.entries()) this.#starts[piece + 1] = this.#starts[piece] + length;
    this.#longestPiece = lengths.reduce((longest, length) => Math.max(longest, length));
    this.#sorter = new IdSorter(roleNames.length);
  }

  write(decision: Decision): void {
    const text = `${escapeJson(JSON.stringify(decision))}\n`;
    // A UTF-16 code unit takes at most three bytes.
    this.#reserve(text.length * 3);
    this.#length += this.#buffer.write(text, this.#length);
  }

  /** Writes the decision on one unrestricted index, whose name is in `source` and has no escapes. */
  writeUsual(allowed: boolean, { roleIds, roleCount, indexStart, indexEnd }: UsualLine, source: Buffer): void {
    this.#sorter.sort(roleIds, roleCount);
    this.#reserve((roleCount + 3) * this.#longestPiece + (indexEnd - indexStart) * MOST_BYTES_ESCAPED + STEP);
    const pieces = this.#pieces;
    const starts = this.#starts;
    const view = this.#view;
    let at = copyPiece(pieces, starts, START, view, this.#length);
    for (let i = 0; i < roleCount; i++) at = copyPiece(pieces, starts, FIRST_ROLE + roleIds[i], view, at);
    // This takes back the last comma.
    if (roleCount > 0) at--;
    at = copyPiece(pieces, starts, allowed ? BEFORE_ALLOWED : BEFORE_DENIED, view, at);
    at = this.#copyName(source, indexStart, indexEnd, at);
    this.#length = copyPiece(pieces, starts, allowed ? AFTER_ALLOWED : AFTER_DENIED, view, at);
  }

  /** Returns what was written, in a buffer of its own that can be transferred to another thread. */
  take(): Uint8Array<ArrayBuffer> {
    const output = Buffer.allocUnsafeSlow(this.#length);
    this.#buffer.copy(output);
    this.#length = 0;
    return output;
  }

  /** Returns where the copy ends. */
  #copyName(source: Buffer, start: number, end: number, at: number): number {
    const buffer = this.#buffer;
    for (let i = 0; i < end - start; i++) {
      const byte = source[start + i];
      if (byte >= DELETE) return at + buffer.write(escapeJson(source.toString("utf8", start, end)), at);
      buffer[at + i] = byte;
    }
    return at + end - start;
  }

  #reserve(count: number): void {
    if (this.#length + count > this.#buffer.length) this.#grow(count);
  }

  #grow(count: number): void {
    const larger = Buffer.allocUnsafeSlow((this.#length + count) * 2);
    this.#buffer.copy(larger, 0, 0, this.#length);
    this.#buffer = larger;
    this.#view = new DataView(larger.buffer);
  }
}

/**
 * Returns where the copy ends. A float carries eight bytes in one step. Only a NaN could change on the way, and no eight
 * bytes of valid UTF-8 form one.
 */
function copyPiece(pieces: DataView, starts: Int32Array, piece: number, target: DataView, at: number): number {
  const start = starts[piece];
  const length = starts[piece + 1] - start;
  for (let i = 0; i < length; i += STEP) {
    target.setFloat64(at + i, pieces.getFloat64(start + i, true), true);
    target.setFloat64(at + i + 8, pieces.getFloat64(start + i + 8, true), true);
  }
  return at + length;
}

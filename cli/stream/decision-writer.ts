// Writes decisions as lines of JSON, into one buffer for a batch. The two usual decisions are put together from pieces
// that were encoded beforehand, and are byte for byte what `JSON.stringify` would give.

import type { Decision } from "../../bindings/index.js";
import { sortedIds } from "../../bindings/internal.js";
import { escapeJson } from "../output/terminal.js";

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
const FIRST_CAPACITY = 1 << 16;

export class DecisionWriter {
  /** All pieces, end to end, which takes far less of the processor's cache than an object for each. */
  readonly #pieces: DataView;
  /** Where each piece starts, and then where the last one ends. */
  readonly #starts: Int32Array;
  #buffer = Buffer.allocUnsafeSlow(FIRST_CAPACITY);
  #view = new DataView(this.#buffer.buffer);
  #length = 0;

  constructor(roleNames: readonly string[]) {
    const texts = [...FIXED_PIECES, ...roleNames.map((name) => `${escapeJson(JSON.stringify(name))},`)];
    this.#pieces = new DataView(new TextEncoder().encode(texts.join("") + " ".repeat(STEP)).buffer);
    this.#starts = new Int32Array(texts.length + 1);
    for (const [piece, text] of texts.entries())
      this.#starts[piece + 1] = this.#starts[piece] + Buffer.byteLength(text);
  }

  write(decision: Decision): void {
    this.#writeText(`${escapeJson(JSON.stringify(decision))}\n`);
  }

  /** The decision on one unrestricted index, whose name is in `source`, without escapes. */
  writeUsual(allowed: boolean, roleIds: readonly number[], source: Buffer, start: number, end: number): void {
    this.#writePiece(START);
    const sorted = sortedIds(roleIds);
    for (let i = 0; i < sorted.length; i++) this.#writePiece(FIRST_ROLE + sorted[i]);
    // This takes back the last comma.
    if (sorted.length > 0) this.#length--;
    this.#writePiece(allowed ? BEFORE_ALLOWED : BEFORE_DENIED);
    this.#writeName(source, start, end);
    this.#writePiece(allowed ? AFTER_ALLOWED : AFTER_DENIED);
  }

  /** Returns what was written, in a buffer of its own that can be transferred to another thread. */
  take(): Uint8Array<ArrayBuffer> {
    const output = Buffer.allocUnsafeSlow(this.#length);
    this.#buffer.copy(output);
    this.#length = 0;
    return output;
  }

  #writePiece(piece: number): void {
    const start = this.#starts[piece];
    const length = this.#starts[piece + 1] - start;
    this.#reserve(length + STEP);
    const pieces = this.#pieces;
    const view = this.#view;
    const at = this.#length;
    for (let i = 0; i < length; i += STEP) {
      view.setInt32(at + i, pieces.getInt32(start + i, true), true);
      view.setInt32(at + i + 4, pieces.getInt32(start + i + 4, true), true);
      view.setInt32(at + i + 8, pieces.getInt32(start + i + 8, true), true);
      view.setInt32(at + i + 12, pieces.getInt32(start + i + 12, true), true);
    }
    this.#length = at + length;
  }

  #writeName(source: Buffer, start: number, end: number): void {
    this.#reserve(end - start);
    const buffer = this.#buffer;
    let at = this.#length;
    for (let i = start; i < end; i++) {
      if (source[i] >= DELETE) {
        this.#writeText(escapeJson(source.toString("utf8", start, end)));
        return;
      }
      buffer[at++] = source[i];
    }
    this.#length = at;
  }

  #writeText(text: string): void {
    // A UTF-16 code unit takes at most three bytes.
    this.#reserve(text.length * 3);
    this.#length += this.#buffer.write(text, this.#length);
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

// Collects records, lists and bytes, and lays them out as `assembly/layout.ts` draws them.

import * as layout from "../../assembly/layout.js";
import { PolicyError } from "../diagnostics.js";
import { checksum } from "./checksum.js";
import { SECTIONS } from "./sections.js";

/** A record's values by field offset. A field that is left out is zero. */
export type Fields = Readonly<Record<number, number>>;

const encoder = new TextEncoder();

export class Writer {
  /** This holds space for the header and then the DATA section, so a position here is an offset in the bytecode. */
  #data = new Uint32Array(1 << 14);
  #dataWords = layout.EMPTY / 4 + 1;
  readonly #sections: number[][] = SECTIONS.map(() => []);
  readonly #texts = new Map<string, number>();

  count(section: number): number {
    return this.#sections[section].length / (SECTIONS[section].recordSize / 4);
  }

  /** Adds a record and returns its id. */
  add(section: number, fields: Fields): number {
    const id = this.count(section);
    const words = this.#sections[section];
    for (let offset = 0; offset < SECTIONS[section].recordSize; offset += 4) words.push(fields[offset] ?? 0);
    return id;
  }

  /** Lists are never shared: the verifier relies on that to stay linear. */
  list(items: ArrayLike<number>): number {
    if (items.length === 0) return layout.EMPTY;
    const offset = this.#reserve(items.length, items.length);
    this.#data.set(items, offset / 4 + 1);
    return offset;
  }

  bytes(content: Uint8Array): number {
    if (content.length === 0) return layout.EMPTY;
    const offset = this.#reserve(content.length, Math.ceil(content.length / 4));
    new Uint8Array(this.#data.buffer).set(content, offset + 4);
    return offset;
  }

  /** Equal texts are stored once. */
  text(text: string): number {
    const offset = this.#texts.get(text) ?? this.bytes(encoder.encode(text));
    this.#texts.set(text, offset);
    return offset;
  }

  finish(): Uint8Array {
    const wordCount = this.#sections.reduce((sum, words) => sum + words.length, this.#dataWords);
    const length = Math.ceil(wordCount / 4) * 16;
    demandRoom(length);
    const words = new Uint32Array(length / 4);
    words.set(this.#data.subarray(0, this.#dataWords));
    words.set([layout.HEADER_SIZE, this.#dataWords - layout.HEADER_SIZE / 4], layout.HEADER_SECTIONS / 4);

    let position = this.#dataWords;
    for (let section = layout.DATA + 1; section < layout.SECTION_COUNT; section++) {
      words.set([position * 4, this.count(section)], layout.HEADER_SECTIONS / 4 + section * 2);
      words.set(this.#sections[section], position);
      position += this.#sections[section].length;
    }
    words.set([layout.MAGIC, layout.FORMAT_VERSION, checksum(words), length]);
    return new Uint8Array(words.buffer);
  }

  #reserve(size: number, wordCount: number): number {
    const start = this.#dataWords;
    this.#dataWords += 1 + wordCount;
    if (this.#dataWords > this.#data.length) {
      demandRoom(this.#dataWords * 4);
      const larger = new Uint32Array(this.#dataWords * 2);
      larger.set(this.#data);
      this.#data = larger;
    }
    this.#data[start] = size;
    return start * 4;
  }
}

function demandRoom(length: number): void {
  if (length <= layout.MAX_BYTECODE_BYTES) return;
  throw tooLarge(`the bytecode would be larger than the limit of ${layout.MAX_BYTECODE_BYTES} bytes`);
}

/** An error about the policy as a whole, which has no place in a file. */
export function tooLarge(message: string): PolicyError {
  const help = "split the policy into several smaller ones";
  return new PolicyError([{ severity: "error", code: "limit", message, help, file: "(policy)", line: 1, column: 1 }]);
}

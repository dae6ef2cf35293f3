// Finds the values of a few fields in lines of JSON, without decoding or parsing the rest. The stream of requests, bulk
// bodies and audit logs all use it. It decides nothing: for an unusual line, the caller falls back to a full parser.

import scannerModule from "#scanner-wasm";
import * as layout from "../../assembly/scanner/layout.js";
import { decoder, encoder } from "../evaluator/text.js";

export interface ScannerOptions {
  /** The wanted fields, each a path of keys joined by dots, such as `user.name`. */
  readonly fields: readonly string[];
  /** What a key means that is not wanted, in the line or in an object on the way to a wanted field. */
  readonly unknownKeys: "skip" | "unusual";
  /** Whether `{"user.name": 1}` counts as `{"user": {"name": 1}}`. */
  readonly dottedKeys?: boolean;
  /** Whether to ignore whatever precedes the first `{` of a line, such as a logger's time stamp. */
  readonly skipsPrefix?: boolean;
}

interface ScannerWasm {
  readonly memory: WebAssembly.Memory;
  reserve(): void;
  addKey(parent: number, length: number, field: number): number;
  configure(fieldCount: number, skipsUnknownKeys: boolean, skipsPrefix: boolean): void;
  scanLine(start: number): number;
  endOfLine(start: number): number;
  cacheText(text: number, length: number): number;
}

// These are module constants, since reading an imported binding costs a load each time.
const { WINDOW, WINDOW_SIZE, MAX_CACHED_TEXT, VALUE_ABSENT, VALUE_TEXT, VALUE_TEXTS } = layout;
const RESULT_WORDS = layout.RESULT_SIZE / 4;
const KIND = (layout.RESULTS + layout.RESULT_KIND) / 4;
const START = (layout.RESULTS + layout.RESULT_START) / 4;
const END = (layout.RESULTS + layout.RESULT_END) / 4;
const ITEMS = (layout.RESULTS + layout.RESULT_ITEMS) / 4;
const LINE_FEED = 0x0a;
/** Filling only the start of the window leaves more of the processor's cache to the caller. */
const USUAL_FILL = 1 << 15;
const NO_BYTES = new Uint8Array();

/**
 * A cursor over lines. Make one and reuse it, but finish with one input before any `await` lets another be opened.
 * Every position is an offset in the bytes that were opened.
 * @example
 * const scanner = new LineScanner({ fields: ["user.name"], unknownKeys: "skip" });
 * const name = scanner.field("user.name");
 * for (scanner.open(bytes); scanner.hasLine(); ) console.log(scanner.scanLine() ? scanner.text(name) : "unusual");
 */
export class LineScanner {
  /** Where the current line starts. */
  lineStart = 0;
  /** Where its line feed is, or the end of the bytes if it has none. */
  lineEnd = -1;

  readonly #wasm: ScannerWasm;
  readonly #memory: Uint8Array;
  readonly #words: Int32Array;
  readonly #fields = new Map<string, number>();
  readonly #cachedTexts: string[] = new Array(layout.TEXT_CACHE_SLOTS).fill("");
  #bytes: Uint8Array = NO_BYTES;
  /** The lines before this offset have been copied to the window. */
  #windowEnd = 0;
  /** An offset plus this is an address in the window. */
  #shift = 0;

  constructor({ fields, unknownKeys, dottedKeys = false, skipsPrefix = false }: ScannerOptions) {
    this.#wasm = new WebAssembly.Instance(scannerModule()).exports as unknown as ScannerWasm;
    this.#wasm.reserve();
    this.#memory = new Uint8Array(this.#wasm.memory.buffer);
    this.#words = new Int32Array(this.#wasm.memory.buffer);
    for (const path of fields) this.#addField(path.split("."), dottedKeys);
    this.#wasm.configure(this.#fields.size + 1, unknownKeys === "skip", skipsPrefix);
  }

  /** The number of a wanted field, or of an object on the way to one. Look it up once, outside the loop. */
  field(path: string): number {
    const field = this.#fields.get(path);
    if (field === undefined) throw new RangeError(`the scanner was not given the field \`${path}\``);
    return field;
  }

  /** Starts on these bytes. Without any, it releases the last ones. */
  open(bytes: Uint8Array = NO_BYTES): void {
    this.#bytes = bytes;
    this.lineEnd = -1;
    this.#windowEnd = 0;
  }

  hasLine(): boolean {
    return this.lineEnd + 1 < this.#bytes.length;
  }

  /**
   * Moves to the next line. True means that it is one JSON object in valid UTF-8, in which no wanted key is repeated.
   * False means that it is unusual, and that its fields must not be read: it may be blank, invalid, over 256 KB or
   * deeply nested, or have a repeated key, an escape in a key, or an unknown key that is not to be skipped.
   */
  scanLine(): boolean {
    return this.#advance() && this.#finishLine(this.#wasm.scanLine(this.lineStart + this.#shift));
  }

  /** Moves to the next line without reading it as JSON. Says whether it is valid UTF-8. */
  skipLine(): boolean {
    if (this.#advance()) return this.#finishLine(this.#wasm.endOfLine(this.lineStart + this.#shift));
    try {
      new TextDecoder("utf-8", { fatal: true }).decode(this.#bytes.subarray(this.lineStart, this.lineEnd));
      return true;
    } catch {
      return false;
    }
  }

  /** A `VALUE_` constant. */
  kind(field: number): number {
    return this.#words[KIND + field * RESULT_WORDS];
  }

  /** Where a value that is present starts. For `VALUE_TEXT`, this and `end` leave out the quotes. */
  start(field: number): number {
    return this.#words[START + field * RESULT_WORDS] - this.#shift;
  }

  end(field: number): number {
    return this.#words[END + field * RESULT_WORDS] - this.#shift;
  }

  /** The text from `start` to `end`: the string itself for `VALUE_TEXT`, and JSON for any other value that is present. */
  text(field: number): string {
    return this.#textAt(this.#words[START + field * RESULT_WORDS], this.#words[END + field * RESULT_WORDS]);
  }

  /** The number of texts in a `VALUE_TEXTS`. */
  itemCount(field: number): number {
    return this.#words[this.#items(field)];
  }

  itemStart(field: number, position: number): number {
    return this.#words[this.#items(field) + position * 2 + 1] - this.#shift;
  }

  itemEnd(field: number, position: number): number {
    return this.#words[this.#items(field) + position * 2 + 2] - this.#shift;
  }

  itemText(field: number, position: number): string {
    const item = this.#items(field) + position * 2;
    return this.#textAt(this.#words[item + 1], this.#words[item + 2]);
  }

  /** Writes each item's start plus `offset`, and then its length, to `spans`. Returns the number of items. */
  copyItemSpans(field: number, spans: Int32Array, offset: number): number {
    const words = this.#words;
    const items = this.#items(field);
    const count = words[items];
    const shift = offset - this.#shift;
    for (let i = 0; i < count * 2; i += 2) {
      const start = words[items + i + 1];
      spans[i] = start + shift;
      spans[i + 1] = words[items + i + 2] - start;
    }
    return count;
  }

  /** The value as `JSON.parse` gives it, or undefined if it is absent. */
  value(field: number): unknown {
    const kind = this.kind(field);
    if (kind === VALUE_ABSENT) return undefined;
    if (kind === VALUE_TEXT) return this.text(field);
    if (kind !== VALUE_TEXTS) return JSON.parse(this.text(field));
    const texts: string[] = [];
    for (let i = 0, count = this.itemCount(field); i < count; i++) texts.push(this.itemText(field, i));
    return texts;
  }

  #items(field: number): number {
    return this.#words[ITEMS + field * RESULT_WORDS] >> 2;
  }

  #textAt(start: number, end: number): string {
    if (end - start > MAX_CACHED_TEXT) return decoder.decode(this.#memory.subarray(start, end));
    const slot = this.#wasm.cacheText(start, end - start);
    if (slot >= 0) return this.#cachedTexts[slot];
    this.#cachedTexts[~slot] = decoder.decode(this.#memory.subarray(start, end));
    return this.#cachedTexts[~slot];
  }

  /** False if the next line is too long for the window. Its end has then been found already. */
  #advance(): boolean {
    this.lineStart = this.lineEnd + 1;
    if (this.lineStart < this.#windowEnd || this.#fillWindow(USUAL_FILL) || this.#fillWindow(WINDOW_SIZE)) return true;
    const end = this.#bytes.indexOf(LINE_FEED, this.lineStart);
    this.lineEnd = end < 0 ? this.#bytes.length : end;
    return false;
  }

  #finishLine(signedAddress: number): boolean {
    this.lineEnd = Math.abs(signedAddress) - this.#shift;
    return signedAddress > 0;
  }

  /** False if not even one line fits in this size. */
  #fillWindow(size: number): boolean {
    const start = this.lineStart;
    const part = this.#bytes.subarray(start, start + size);
    const length = part.length < size ? part.length : part.lastIndexOf(LINE_FEED);
    if (length < 0) return false;
    this.#memory.set(part, WINDOW);
    this.#memory[WINDOW + length] = LINE_FEED;
    this.#windowEnd = start + length;
    this.#shift = WINDOW - start;
    return true;
  }

  #addField(keys: readonly string[], dottedKeys: boolean): number {
    if (keys.length === 0) return 0;
    const known = this.#fields.get(keys.join("."));
    if (known !== undefined) return known;
    const parents = keys.map((_, depth) => this.#addField(keys.slice(0, depth), dottedKeys));
    const field = this.#fields.size + 1;
    this.#fields.set(keys.join("."), field);
    // A dotted key leads to the field from any of the objects above it.
    for (let depth = dottedKeys ? 0 : keys.length - 1; depth < keys.length; depth++) {
      const { written } = encoder.encodeInto(keys.slice(depth).join("."), this.#memory.subarray(WINDOW));
      if (!this.#wasm.addKey(parents[depth], written, field)) throw new RangeError("the scanner has too many fields");
    }
    return field;
  }
}

// Turns a JSON array of requests into a line for each item, as it streams by. Input that does not start with `[` passes
// through unchanged. This only finds where the items end; they are checked later, as any line is.

import { InputError } from "../exit.js";

const LINE_FEED = 0x0a;
const SPACE = 0x20;
const [QUOTE, BACKSLASH, COMMA, SLASH, HASH] = Buffer.from('"\\,/#');
const [OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = Buffer.from("[]{}");
const BYTE_ORDER_MARK = Buffer.from("\ufeff");

export class ArrayReader {
  /** Whether the input starts with an array, so that a line's number is that of an item. */
  isArray = false;

  #place: "outside" | "items" | "string" | "escape" | "comment" | "lines" = "outside";
  #depth = 0;
  #previous = 0;

  async *linesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) yield this.#place === "lines" ? chunk : this.#convert(chunk);
    if (this.#depth > 0)
      throw new InputError("the array of requests is not closed", "check whether the file is cut short");
  }

  #convert(chunk: Buffer): Buffer {
    // One more, for a slash that the last chunk held back.
    const output = Buffer.allocUnsafe(chunk.length + 1);
    let length = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (this.#place === "outside" && byte > SPACE && byte !== OPEN_BRACKET && !BYTE_ORDER_MARK.includes(byte)) {
        this.#place = "lines";
        return this.isArray ? Buffer.concat([output.subarray(0, length), chunk.subarray(at)]) : chunk;
      }
      if (this.#place === "items" && this.#previous === SLASH && byte !== SLASH) output[length++] = SLASH;
      const converted = this.#read(byte);
      if (converted !== undefined) output[length++] = converted;
    }
    return this.isArray ? output.subarray(0, length) : chunk;
  }

  /** Returns the byte to write in its place, if any. */
  #read(byte: number): number | undefined {
    switch (this.#place) {
      case "items":
        return this.#readOutsideString(byte);
      case "string":
      case "escape":
        if (byte === LINE_FEED) throw new InputError("a string in the array of requests is not closed on its line");
        if (this.#place === "escape") this.#place = "string";
        else if (byte === BACKSLASH) this.#place = "escape";
        else if (byte === QUOTE) this.#place = "items";
        return byte;
      case "comment":
        if (byte !== LINE_FEED) return undefined;
        this.#place = "items";
        return SPACE;
      default:
        if (byte !== OPEN_BRACKET) return undefined;
        this.isArray = true;
        this.#place = "items";
        this.#depth = 1;
        return undefined;
    }
  }

  #readOutsideString(byte: number): number | undefined {
    // A comment has to go, since on one line it would hide the rest of its item.
    const startsComment = byte === HASH || (byte === SLASH && this.#previous === SLASH);
    this.#previous = startsComment ? 0 : byte;
    if (startsComment) this.#place = "comment";
    if (startsComment || byte === SLASH) return undefined;

    if (byte === QUOTE) this.#place = "string";
    else if (byte === OPEN_BRACKET || byte === OPEN_BRACE) this.#depth++;
    else if (byte === CLOSE_BRACKET || byte === CLOSE_BRACE) this.#depth--;
    if (this.#depth === 0) this.#place = "outside";
    if (this.#depth === 0 || (this.#depth === 1 && byte === COMMA)) return LINE_FEED;
    return byte === LINE_FEED ? SPACE : byte;
  }
}

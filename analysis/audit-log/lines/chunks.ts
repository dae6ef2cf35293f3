// Turns a log's content into chunks of whole UTF-8 lines.

import { encodingOf } from "../../../compiler/internal.js";
import { AuditLogError } from "../error.js";
import { MAX_LINE_BYTES } from "../limits.js";
import type { LogContent } from "../types.js";

const NEWLINE = 0x0a;
const GZIP_MAGIC = [0x1f, 0x8b];
const UTF8_BOM = [0xef, 0xbb, 0xbf];
/** Enough to recognize the encoding. */
const START_BYTES = 4;
const MAX_CHUNK_BYTES = 2 ** 20;

const encoder = new TextEncoder();

/** Each chunk ends with a line break, and is only valid until the next. */
export async function* wholeLines(file: string, content: LogContent, tooLong: () => Error): AsyncGenerator<Uint8Array> {
  // Copies of the start of a line whose end has not come yet.
  let parts: Uint8Array[] = [];
  let partsLength = 0;
  for await (const bytes of asUtf8(file, bytesOf(content))) {
    const firstEnd = parts.length > 0 ? bytes.indexOf(NEWLINE) + 1 : 0;
    if (firstEnd > 0) {
      yield joined([...parts, bytes.subarray(0, firstEnd)]);
      parts = [];
      partsLength = 0;
    }
    const lastEnd = bytes.lastIndexOf(NEWLINE) + 1;
    if (lastEnd > firstEnd) yield bytes.subarray(firstEnd, lastEnd);
    if (lastEnd < bytes.length) parts.push(joined([bytes.subarray(lastEnd)]));
    partsLength += bytes.length - lastEnd;
    if (partsLength > MAX_LINE_BYTES) throw tooLong();
  }
  if (parts.length > 0) yield joined([...parts, Uint8Array.of(NEWLINE)]);
}

export function isGzip(bytes: Uint8Array): boolean {
  return startsWith(bytes, GZIP_MAGIC);
}

async function* bytesOf(content: LogContent): AsyncGenerator<Uint8Array> {
  for await (const chunk of typeof content === "string" || ArrayBuffer.isView(content) ? [content] : content) {
    const bytes = typeof chunk === "string" ? encoder.encode(chunk) : chunk;
    if (!ArrayBuffer.isView(bytes)) throw new TypeError("the chunks of a log must be strings or Uint8Arrays");
    for (let at = 0; at < bytes.length; at += MAX_CHUNK_BYTES) yield bytes.subarray(at, at + MAX_CHUNK_BYTES);
  }
}

/** Undoes gzip, and the byte order mark or UTF-16 of a file that was saved on Windows. */
async function* asUtf8(file: string, chunks: AsyncGenerator<Uint8Array>, mayBeGzip = true): AsyncGenerator<Uint8Array> {
  let start: Uint8Array = new Uint8Array();
  while (start.length < START_BYTES) {
    const { done, value } = await chunks.next();
    if (done) break;
    start = joined([start, value]);
  }
  async function* all(): AsyncGenerator<Uint8Array> {
    yield startsWith(start, UTF8_BOM) ? start.subarray(UTF8_BOM.length) : start;
    yield* chunks;
  }

  const encoding = encodingOf(start);
  if (mayBeGzip && isGzip(start)) yield* asUtf8(file, gunzip(file, all()), false);
  else if (!encoding.startsWith("utf-16")) yield* all();
  else {
    const decoder = new TextDecoder(encoding);
    for await (const chunk of all()) yield encoder.encode(decoder.decode(chunk, { stream: true }));
  }
}

async function* gunzip(file: string, chunks: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const compressed = new ReadableStream<BufferSource>({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(new Uint8Array(value));
    },
  });
  const reader = compressed.pipeThrough(new DecompressionStream("gzip")).getReader();
  const read = (): Promise<ReadableStreamReadResult<Uint8Array>> =>
    reader.read().catch((error: Error) => {
      throw new AuditLogError(`cannot unpack \`${file}\`: ${error.message || "it is damaged or cut off"}`);
    });
  for (let result = await read(); !result.done; result = await read()) yield result.value;
}

function startsWith(bytes: Uint8Array, start: readonly number[]): boolean {
  return start.every((byte, at) => bytes[at] === byte);
}

function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

// Cuts a stream of bytes into batches of whole lines, one for each chunk. It holds one chunk and one unfinished line, so
// memory does not grow with the stream. A line that is too long takes no other line with it.

import { mebibytes } from "../output/words.js";
import type { Batch } from "./batch.js";

const MAX_LINE_BYTES = 16 * 2 ** 20;
const LINE_FEED = 0x0a;

const TOO_LONG = { code: "limit", message: `the line is over the limit of ${mebibytes(MAX_LINE_BYTES)}` };

/** No chunk may be longer than a line may be. */
export async function* batchesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<Batch> {
  let unfinished: Buffer[] = [];
  let unfinishedBytes = 0;

  function extendLine(part: Buffer): void {
    unfinishedBytes += part.length;
    if (unfinishedBytes > MAX_LINE_BYTES) unfinished = [];
    else unfinished.push(part);
  }

  for await (const chunk of chunks) {
    const first = chunk.indexOf(LINE_FEED);
    const afterLast = chunk.lastIndexOf(LINE_FEED) + 1;
    if (first >= 0) {
      const isTooLong = unfinishedBytes + first > MAX_LINE_BYTES;
      if (isTooLong) yield TOO_LONG;
      yield joined(isTooLong ? [chunk.subarray(first + 1, afterLast)] : [...unfinished, chunk.subarray(0, afterLast)]);
      unfinished = [];
      unfinishedBytes = 0;
    }
    extendLine(chunk.subarray(afterLast));
  }
  if (unfinishedBytes > 0) yield unfinishedBytes > MAX_LINE_BYTES ? TOO_LONG : joined(unfinished);
}

/** Unlike `Buffer.concat`, it never shares memory with other buffers, so the result can be transferred to a thread. */
function joined(parts: readonly Buffer[]): Buffer<ArrayBuffer> {
  const whole = Buffer.allocUnsafeSlow(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) at += part.copy(whole, at);
  return whole;
}

// Cuts a stream of bytes into lines of text, a batch for each chunk. It holds one chunk and one unfinished line, so
// memory does not follow the length of the stream. A line that cannot be read takes no other line with it.

import { isUtf8 } from "node:buffer";
import { encodingOf } from "../../compiler/internal.js";
import { InputError } from "../exit.js";
import { mebibytes } from "../output/words.js";

const MAX_LINE_BYTES = 16 * 2 ** 20;
const LINE_FEED = 0x0a;
/** As many as it takes to tell an encoding. */
const SIGNATURE_BYTES = 4;

export interface Fault {
  readonly code: string;
  readonly message: string;
}

const TOO_LONG: Fault = { code: "limit", message: `the line is over the limit of ${mebibytes(MAX_LINE_BYTES)}` };
const NOT_UTF8: Fault = { code: "bad-encoding", message: "the line is not valid UTF-8; it may be in Latin-1" };

/** No chunk may be longer than a line may be. */
export async function* linesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<(string | Fault)[]> {
  let unfinished: Buffer[] = [];
  let unfinishedBytes = 0;

  function extendLine(part: Buffer): void {
    unfinishedBytes += part.length;
    if (unfinishedBytes > MAX_LINE_BYTES) unfinished = [];
    else unfinished.push(part);
  }

  function finishLine(): string | Fault {
    const line = unfinishedBytes > MAX_LINE_BYTES ? TOO_LONG : decodeLine(Buffer.concat(unfinished));
    unfinished = [];
    unfinishedBytes = 0;
    return line;
  }

  for await (const chunk of asUtf8(chunks)) {
    const [first, last] = [chunk.indexOf(LINE_FEED), chunk.lastIndexOf(LINE_FEED)];
    if (first >= 0) {
      extendLine(chunk.subarray(0, first));
      yield [finishLine(), ...(last > first ? decodeLines(chunk.subarray(first + 1, last)) : [])];
    }
    extendLine(chunk.subarray(last + 1));
  }
  if (unfinishedBytes > 0) yield [finishLine()];
}

function decodeLines(bytes: Buffer): (string | Fault)[] {
  if (isUtf8(bytes)) return bytes.toString().split("\n");
  // Latin-1 keeps every byte, so each line can be tried alone.
  return bytes
    .toString("latin1")
    .split("\n")
    .map((line) => decodeLine(Buffer.from(line, "latin1")));
}

function decodeLine(bytes: Buffer): string | Fault {
  return isUtf8(bytes) ? bytes.toString() : NOT_UTF8;
}

/** Passes UTF-8 through, and converts the UTF-16 that a PowerShell redirect writes. */
async function* asUtf8(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let start = Buffer.alloc(0);
  let convert: Converter | undefined;
  for await (const chunk of chunks) {
    if (convert !== undefined) {
      yield convert(chunk, false);
      continue;
    }
    start = Buffer.concat([start, chunk]);
    if (start.length < SIGNATURE_BYTES) continue;
    convert = converterFor(start);
    yield convert(start, false);
  }
  yield convert === undefined ? converterFor(start)(start, true) : convert(Buffer.alloc(0), true);
}

type Converter = (bytes: Buffer, isLast: boolean) => Buffer;

function converterFor(start: Buffer): Converter {
  const encoding = encodingOf(start);
  if (encoding === "utf-8") return (bytes) => bytes;
  if (encoding === "utf-32") throw new InputError("the requests are in UTF-32", "save them as UTF-8");
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (bytes, isLast) => {
    try {
      return Buffer.from(decoder.decode(bytes, { stream: !isLast }));
    } catch {
      throw new InputError(`the requests are not valid ${encoding.toUpperCase()}`, "save them as UTF-8");
    }
  };
}

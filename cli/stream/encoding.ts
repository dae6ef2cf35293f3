// Makes a stream of requests UTF-8, whatever it was saved as.

import { encodingOf } from "../../compiler/internal.js";
import { InputError } from "../exit.js";

/** As many as it takes to tell an encoding. */
const SIGNATURE_BYTES = 4;

/** Passes UTF-8 through, and converts the UTF-16 that a PowerShell redirect writes. */
export async function* asUtf8(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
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

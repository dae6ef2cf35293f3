// Unpacks a gzipped log. A file that ends early still gives all the lines that it has.

import { createGunzip } from "node:zlib";

/** A piece can unpack to a thousand times its size, and all of that is held at once. */
const PIECE_BYTES = 2 ** 15;
const OUTPUT_BYTES = 2 ** 18;

export async function* gunzip(
  first: Uint8Array,
  rest: AsyncIterable<Uint8Array>,
  onCutOff: () => void,
): AsyncGenerator<Uint8Array> {
  const stream = createGunzip({ chunkSize: OUTPUT_BYTES });
  // Reading the stream as an iterator would drop what it has buffered when it fails.
  const output: Uint8Array[] = [];
  stream.on("data", (chunk: Uint8Array) => output.push(chunk));
  const ended = new Promise<NodeJS.ErrnoException | undefined>((resolve) => {
    stream.on("end", resolve).on("error", resolve);
  });

  function write(piece: Uint8Array): Promise<void> {
    return new Promise((resolve) => {
      // A stream that fails never calls back, but it does close.
      stream.once("close", resolve);
      stream.write(piece, () => {
        stream.off("close", resolve);
        resolve();
      });
    });
  }

  async function* unpack(chunk: Uint8Array): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < chunk.length && !stream.destroyed; at += PIECE_BYTES) {
      await write(chunk.subarray(at, at + PIECE_BYTES));
      yield* output.splice(0);
    }
  }

  yield* unpack(first);
  for await (const chunk of rest) yield* unpack(chunk);
  stream.end();
  const error = await ended;
  yield* output;
  if (error?.code === "Z_BUF_ERROR") onCutOff();
  else if (error) throw error;
}

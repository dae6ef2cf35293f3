// Reads a body into memory, up to a limit, and decompresses and decodes it.

import { overLimit } from "../refusals/limits.js";
import { malformed, quoted, unsupported } from "../refusals/refusal.js";

export type Bytes = Uint8Array<ArrayBuffer>;

export const NO_BYTES: Bytes = new Uint8Array();

const JSON_TYPE =
  /^application\/(vnd\.(elasticsearch|opensearch)\+)?(json|x-ndjson)( *; *(charset=("?)utf-?8\6|compatible-with=\d+))*$/i;

// A byte order mark stays in the text, where it is an error, instead of vanishing from what is checked.
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Gives the bytes. If there are more than `maxBytes`, it gives a stream of all of them instead. */
export async function receive(body: ReadableStream<Bytes>, maxBytes: number): Promise<Bytes | ReadableStream<Bytes>> {
  const reader = body.getReader();
  const chunks: Bytes[] = [];
  let length = 0;
  try {
    while (length <= maxBytes) {
      const { done, value } = await reader.read();
      if (done) return joined(chunks, length);
      chunks.push(value);
      length += value.length;
    }
  } catch {
    malformed("the body is damaged or cut short");
  }
  return new ReadableStream({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(chunk);
    },
    async pull(controller) {
      const { done, value } = await reader.read();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: (reason) => reader.cancel(reason),
  });
}

export function bodyTooLong(maxBytes: number): never {
  return overLimit("the body", maxBytes, "bytes");
}

/** `encoding` is the value of `Content-Encoding`. */
export async function decompress(bytes: Bytes, encoding: string, maxBytes: number): Promise<Bytes> {
  const name = encoding.toLowerCase();
  if (bytes.length === 0 || name === "identity") return bytes;
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream(formatOf(name, bytes)));
  const plain = await receive(stream, maxBytes);
  if (plain instanceof Uint8Array) return plain;
  await plain.cancel();
  return bodyTooLong(maxBytes);
}

export function textOfBytes(bytes: Uint8Array): string {
  try {
    return decoder.decode(bytes);
  } catch {
    return malformed("the body is not UTF-8");
  }
}

export function checkJsonType(type: string | undefined): void {
  if (!JSON_TYPE.test(type ?? "")) unsupported(`a body of type ${quoted(type ?? "")}, only JSON in UTF-8`);
}

export function joined(chunks: readonly Bytes[], length: number): Bytes {
  if (chunks.length === 1) return chunks[0];
  const bytes = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

function formatOf(encoding: string, bytes: Bytes): CompressionFormat {
  if (encoding === "gzip" || encoding === "x-gzip") return "gzip";
  if (encoding !== "deflate") unsupported(`the content encoding ${quoted(encoding)}`);
  // Some clients leave out the zlib header (RFC 1950), whose first two bytes name the method and are a multiple of 31.
  const hasHeader = (bytes[0] & 0x0f) === 8 && (bytes[0] * 256 + bytes[1]) % 31 === 0;
  return hasHeader ? "deflate" : "deflate-raw";
}

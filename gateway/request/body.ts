// Reads a body into memory, never more than the limit of it, and turns it into text.

import { overLimit } from "../refusals/limits.js";
import { malformed, quoted, unsupported } from "../refusals/refusal.js";

export type Bytes = Uint8Array<ArrayBuffer>;

/** The bytes; or, when there are too many, a stream of them all from the start. */
export type Received = Bytes | ReadableStream<Bytes>;

const JSON_TYPE =
  /^application\/(vnd\.(elasticsearch|opensearch)\+)?(json|x-ndjson)(; ?(charset=utf-8|compatible-with=\d+))*$/i;

// A byte order mark stays in the text, where it is an error, instead of vanishing from what is checked.
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export async function receive(body: ReadableStream<Bytes> | null, maxBytes: number): Promise<Received> {
  if (body === null) return new Uint8Array();
  const reader = body.getReader();
  const chunks: Bytes[] = [];
  let length = 0;
  while (length <= maxBytes) {
    const { done, value } = await reader.read().catch(() => malformed("the body is damaged or cut short"));
    if (done) return joined(chunks, length);
    chunks.push(value);
    length += value.length;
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

export async function textOfBody(received: Received, headers: Headers, maxBytes: number): Promise<string> {
  let bytes = withinLimit(received, maxBytes);
  if (bytes.length === 0) return "";
  checkJsonType(headers.get("content-type"));

  const encoding = headers.get("content-encoding")?.toLowerCase() ?? "identity";
  if (encoding === "gzip" || encoding === "deflate") {
    const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream(encoding));
    bytes = withinLimit(await receive(inflated, maxBytes), maxBytes);
  } else if (encoding !== "identity") {
    unsupported(`the content encoding ${quoted(encoding)}`);
  }
  try {
    return decoder.decode(bytes);
  } catch {
    return malformed("the body is not UTF-8");
  }
}

export function checkJsonType(type: string | null | undefined): void {
  if (!JSON_TYPE.test(type ?? "")) unsupported(`a body of type ${quoted(type ?? "")}, only JSON in UTF-8`);
}

function withinLimit(received: Received, maxBytes: number): Bytes {
  return received instanceof Uint8Array ? received : overLimit("the body", maxBytes, "bytes");
}

function joined(chunks: readonly Bytes[], length: number): Bytes {
  if (chunks.length === 1) return chunks[0];
  const bytes = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

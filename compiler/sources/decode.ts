// Turns a file's bytes into text: UTF-8, or the UTF-16 that a PowerShell redirect writes. Any other encoding is
// refused, because a guess could turn one name into another.

import type { Place } from "../diagnostics.js";
import { MAX_FILE_SIZE, MAX_MARKS } from "./limits.js";
import { Source, SourceError } from "./source.js";

const SAVE_AS_UTF8 = "save the file as UTF-8";
const SPLIT_IT = "split it into several files";
const LENIENT_DECODER = new TextDecoder();

/** The text without a byte order mark, with every line ending as `\n`. Throws a `SourceError`. */
export function decode(file: string, content: string | Uint8Array): string {
  if (content.length > MAX_FILE_SIZE) {
    const message = `the file is larger than the limit of ${MAX_FILE_SIZE / 2 ** 20} MiB`;
    throw new SourceError(startOf(file), "limit-file-size", message, SPLIT_IT);
  }
  const decoded = typeof content === "string" ? content : decodeBytes(file, content);
  if (hasTooManyMarks(decoded)) {
    const message = `the file has more than the limit of ${MAX_MARKS} line breaks and signs such as \`,\` and \`:\``;
    throw new SourceError(startOf(file), "limit-file-size", message, SPLIT_IT);
  }
  const text = decoded.replace(/^\uFEFF+/, "").replace(/\r\n?/g, "\n");
  const nul = text.indexOf("\0");
  if (nul < 0) return text;
  const message = "the file holds a NUL character, so it is binary or in an unknown encoding";
  throw new SourceError(Source.ofFile(file, text).placeAt(nul), "bad-encoding", message, SAVE_AS_UTF8);
}

export function startOf(file: string): Place {
  return { file, line: 1, column: 1 };
}

function hasTooManyMarks(text: string): boolean {
  if (text.length <= MAX_MARKS) return false;
  const mark = /\r\n?|[\n,:?[{-]/g;
  let count = 0;
  while (count <= MAX_MARKS && mark.test(text)) count++;
  return count > MAX_MARKS;
}

function decodeBytes(file: string, bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  if (encoding === "utf-32")
    throw new SourceError(startOf(file), "bad-encoding", "the file is in UTF-32", SAVE_AS_UTF8);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lossy = new TextDecoder(encoding).decode(bytes);
    const place = Source.ofFile(file, lossy).placeAt(Math.max(0, lossy.indexOf("\uFFFD")));
    const guess = encoding === "utf-8" ? "; it may be in Latin-1 or Windows-1252" : "";
    throw new SourceError(
      place,
      "bad-encoding",
      `the file is not valid ${encoding.toUpperCase()}${guess}`,
      SAVE_AS_UTF8,
    );
  }
}

/** By the byte order mark, or else by the zero bytes of the first character, which in a policy is ASCII. */
export function encodingOf([first, second, third, fourth]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | "utf-32" {
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  if (isLittleEndian) return third === 0 && fourth === 0 ? "utf-32" : "utf-16le";
  if (first === 0 && second === 0) return "utf-32";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}

/** Undefined if the text is not base64. */
export function fromBase64(text: string): Uint8Array | undefined {
  let binary: string;
  try {
    binary = atob(text);
  } catch {
    return undefined;
  }
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** A file in any encoding, with its ASCII intact. */
export function roughText(content: string | Uint8Array = ""): string {
  const start = content.slice(0, MAX_FILE_SIZE);
  return (typeof start === "string" ? start : LENIENT_DECODER.decode(start)).replace(/[\0\uFFFD\uFEFF]+/g, "");
}

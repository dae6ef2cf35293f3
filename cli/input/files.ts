// Reads files within a budget, and turns the system's errors into messages.

import { closeSync, openSync, readSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { MAX_FILE_SIZE } from "../../compiler/internal.js";
import { InputError } from "../exit.js";
import { mebibytes } from "../output/words.js";

const CHUNK_BYTES = 2 ** 16;
/** A search reads many small files, and one buffer serves them all. */
const CHUNK = Buffer.allocUnsafe(CHUNK_BYTES);

/** A whole file, such as a catalog or a test file. */
export function readFile(path: string): Uint8Array {
  const bytes = readUpTo(path, MAX_FILE_SIZE + 1);
  if (bytes.length <= MAX_FILE_SIZE) return bytes;
  throw new InputError(`\`${path}\` is larger than the limit of ${mebibytes(MAX_FILE_SIZE)}`);
}

/** The start of a file. It may be a pipe or a device, whose size nobody knows beforehand. */
export function readUpTo(path: string, mostBytes: number): Uint8Array {
  return accessing("read", path, () => {
    const descriptor = openSync(path, "r");
    try {
      const parts: Buffer[] = [];
      for (let total = 0; total < mostBytes; ) {
        const length = readSync(descriptor, CHUNK, 0, Math.min(CHUNK_BYTES, mostBytes - total), null);
        if (length === 0) break;
        parts.push(Buffer.from(CHUNK.subarray(0, length)));
        total += length;
      }
      return parts.length === 1 ? parts[0] : Buffer.concat(parts);
    } finally {
      closeSync(descriptor);
    }
  });
}

/** Runs a file operation, and turns the system's refusal into an `InputError`. */
export function accessing<T>(verb: "read" | "write", path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    throw accessError(verb, path, error);
  }
}

export function accessError(verb: "read" | "write", path: string, error: unknown): unknown {
  const { code, errno }: Partial<NodeJS.ErrnoException> = error instanceof Error ? error : {};
  const reason = code === "EISDIR" ? "it is a folder" : getSystemErrorMap().get(errno ?? 0)?.[1];
  return reason === undefined ? error : new InputError(`cannot ${verb} \`${path}\`: ${reason}`);
}

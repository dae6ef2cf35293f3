// Opens LOG arguments: files, folders and standard input. A file is only opened when its turn comes.

import { closeSync, openSync, readdirSync, readSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import type { LogFiles } from "../../analysis/index.js";
import { isGzip } from "../../analysis/internal.js";
import { InputError } from "../exit.js";
import { accessError, accessing } from "../input/files.js";
import { printNote } from "../output/terminal.js";
import { countOf } from "../output/words.js";
import { gunzip } from "./gunzip.js";

const CHUNK_BYTES = 2 ** 18;
const MAX_FOLDER_DEPTH = 8;
const STANDARD_INPUT = "standard input";

/** `onCutOff` is told of each gzip file that ends early. Its lines up to there are still read. */
export function openLogFiles(paths: readonly string[], onCutOff: (name: string) => void): LogFiles {
  // A file that is named twice, or through a link, must not be counted twice.
  const byRealPath = new Map<string, string>();
  for (const path of paths.flatMap((each) => (each === "-" ? each : filesAt(each)))) {
    byRealPath.set(path === "-" || !statSync(path).isFile() ? path : realpathSync(path), path);
  }
  return Object.fromEntries(
    [...byRealPath.values()].map((path) => {
      const name = path === "-" ? STANDARD_INPUT : path;
      return [name, contentOf(name, path === "-" ? standardInput() : chunksOf(path), onCutOff)];
    }),
  );
}

function filesAt(path: string): string[] {
  if (!accessing("read", path, () => statSync(path)).isDirectory()) return [path];
  const files = [...filesIn(path, 0)];
  if (files.length === 0) throw new InputError(`\`${path}\` holds no log files`);
  // A server's log folder also holds its other logs.
  const auditFiles = files.filter((file) => /audit/i.test(basename(file)));
  if (auditFiles.length === 0 || auditFiles.length === files.length) return files;
  printNote(`skipped ${countOf(files.length - auditFiles.length, "file")} in \`${path}\` without "audit" in the name`);
  return auditFiles;
}

/** Leaves out hidden files, and empty ones, which a server leaves behind when it rotates its log. */
function* filesIn(folder: string, depth: number): Generator<string> {
  if (depth > MAX_FOLDER_DEPTH) throw new InputError(`\`${folder}\` is more than ${MAX_FOLDER_DEPTH} folders deep`);
  for (const name of accessing("read", folder, () => readdirSync(folder)).sort()) {
    if (name.startsWith(".")) continue;
    const path = join(folder, name);
    const stats = accessing("read", path, () => statSync(path));
    if (stats.isDirectory()) yield* filesIn(path, depth + 1);
    else if (stats.isFile() && stats.size > 0) yield path;
  }
}

async function* standardInput(): AsyncGenerator<Uint8Array> {
  yield* process.stdin;
}

/** One buffer is reused, which is cheaper than a stream. */
async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  const descriptor = openSync(path, "r");
  const buffer = new Uint8Array(CHUNK_BYTES);
  try {
    for (let length = readSync(descriptor, buffer); length > 0; length = readSync(descriptor, buffer)) {
      yield buffer.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

/** The library can undo gzip too, but zlib is faster and says when a file is cut off. */
async function* contentOf(
  name: string,
  chunks: AsyncGenerator<Uint8Array>,
  onCutOff: (name: string) => void,
): AsyncGenerator<Uint8Array> {
  try {
    const first = await chunks.next();
    if (first.done) return;
    if (isGzip(first.value)) yield* gunzip(first.value, chunks, () => onCutOff(name));
    else {
      yield first.value;
      yield* chunks;
    }
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw code.startsWith("Z_")
      ? new InputError(`cannot unpack \`${name}\`: ${message}`)
      : accessError("read", name, error);
  }
}

// Reads a text that was pasted into a file or into standard input.

import { encodingOf, MAX_FILE_SIZE } from "../../compiler/internal.js";
import { InputError } from "../exit.js";
import { printNote } from "../output/terminal.js";
import { mebibytes } from "../output/words.js";
import { readFile } from "./files.js";

/** A log may hold bytes in any encoding around the part that matters, so those are replaced and not refused. */
export async function readPastedText(path: string): Promise<string> {
  const bytes = path === "-" ? await readStandardInput() : readFile(path);
  const encoding = encodingOf(bytes);
  if (encoding === "utf-32") throw new InputError("the text is in UTF-32", "save it as UTF-8");
  return new TextDecoder(encoding).decode(bytes);
}

async function readStandardInput(): Promise<Uint8Array> {
  if (process.stdin.isTTY) printNote("paste the text, then press Enter and Ctrl-D");
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of process.stdin) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > MAX_FILE_SIZE)
      throw new InputError(`the text is larger than the limit of ${mebibytes(MAX_FILE_SIZE)}`);
  }
  return Buffer.concat(chunks);
}

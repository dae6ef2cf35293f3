// Replaces several files of a folder, all or none. Its other files stay.

import { chmodSync, lstatSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../exit.js";
import { accessing } from "../input/files.js";

export interface FileToWrite {
  /** It may lead through subfolders. */
  readonly name: string;
  readonly content: string | Uint8Array;
  /** It describes people, so other accounts must not be able to read it. */
  readonly isPrivate?: boolean;
}

const OWNER_ONLY = 0o600;
const OTHERS = 0o007;

export function writeFolder(folder: string, files: readonly FileToWrite[]): void {
  accessing("write", folder, () => {
    mkdirSync(folder, { recursive: true });
    // Readers of a policy skip names that start with a dot.
    const stage = mkdtempSync(join(folder, ".rolecast-"));
    try {
      for (const file of files) prepare(file, join(stage, file.name), join(folder, file.name));
      // All that is likely to fail has been done.
      for (const { name } of files) renameSync(join(stage, name), join(folder, name));
    } finally {
      rmSync(stage, { recursive: true, force: true });
    }
  });
}

function prepare({ content, isPrivate }: FileToWrite, staged: string, target: string): void {
  const earlier = lstatSync(target, { throwIfNoEntry: false });
  if (earlier?.isFile() === false) throw new InputError(`cannot replace \`${target}\`: it is not a plain file`);
  for (const path of [staged, target]) mkdirSync(dirname(path), { recursive: true });
  writeFileSync(staged, content, { flush: true });
  // An earlier file's mode is kept, since someone may have chosen it, unless it opens a private file to everyone.
  if (isPrivate && (earlier === undefined || earlier.mode & OTHERS)) chmodSync(staged, OWNER_ONLY);
  else if (earlier !== undefined) chmodSync(staged, earlier.mode);
}

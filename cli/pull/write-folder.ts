// Replaces several files of a folder, all or none. Its other files stay.

import { chmodSync, lstatSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../exit.js";
import { accessing } from "../input/files.js";

export function writeFolder(folder: string, files: ReadonlyMap<string, string>): void {
  accessing("write", folder, () => {
    mkdirSync(folder, { recursive: true });
    // Readers of a policy pass over names that start with a dot.
    const stage = mkdtempSync(join(folder, ".rolecast-"));
    try {
      for (const [name, content] of files) prepare(join(stage, name), content, join(folder, name));
      // All that is likely to fail has been done.
      for (const name of files.keys()) renameSync(join(stage, name), join(folder, name));
    } finally {
      rmSync(stage, { recursive: true, force: true });
    }
  });
}

function prepare(staged: string, content: string, target: string): void {
  const earlier = lstatSync(target, { throwIfNoEntry: false });
  if (earlier?.isFile() === false) throw new InputError(`cannot replace \`${target}\`: it is not a plain file`);
  writeFileSync(staged, content, { flush: true });
  if (earlier !== undefined) chmodSync(staged, earlier.mode);
}

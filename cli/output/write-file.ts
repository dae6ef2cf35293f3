// Replaces a file in one step, so that a reader, or a failed run, sees the old content or the new and never a part.

import { randomUUID } from "node:crypto";
import { chmodSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { accessing } from "../input/files.js";

/** Makes the folder if it is missing. An earlier file keeps its permissions, and a link stays a link. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  accessing("write", path, () => {
    const earlier = statSync(path, { throwIfNoEntry: false });
    // Renaming would replace a device or a pipe instead of writing to it.
    if (earlier !== undefined && !earlier.isFile()) return writeFileSync(path, content);

    const target = earlier === undefined ? path : realpathSync(path);
    const temporary = join(dirname(target), `.rolecast-${randomUUID()}.tmp`);
    mkdirSync(dirname(target), { recursive: true });
    try {
      writeFileSync(temporary, content, { flag: "wx", flush: true, mode: earlier?.mode });
      if (earlier !== undefined) chmodSync(temporary, earlier.mode);
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

// The tree of the file system.

import { type Dirent, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { MAX_FILE_SIZE } from "../../../compiler/internal.js";
import { accessing, readUpTo } from "../files.js";
import type { Tree, TreeEntry } from "./tree.js";

export const disk: Tree = {
  prefixOf: (folder) => join(folder, "x").slice(0, -1),
  list: (folder) =>
    accessing("read", folder, () => readdirSync(folder, { withFileTypes: true })).map((entry) => {
      const isLink = entry.isSymbolicLink();
      const type = isLink ? disk.typeOf(join(folder, entry.name)) : typeOfEntry(entry);
      return { name: entry.name, type: type ?? "other", isLink };
    }),
  identify: (folder) => accessing("read", folder, () => realpathSync.native(folder)),
  read: (file) => readUpTo(file, MAX_FILE_SIZE + 1),
  typeOf(path) {
    try {
      return typeOfEntry(statSync(path));
    } catch {
      return undefined;
    }
  },
};

function typeOfEntry(entry: Dirent | Stats): TreeEntry["type"] {
  if (entry.isFile()) return "file";
  return entry.isDirectory() ? "folder" : "other";
}

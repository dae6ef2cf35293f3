// Finds what POLICY names, on disk or in a git revision, and reads it.

import { lstatSync, statSync } from "node:fs";
import { MAGIC, MAX_BYTECODE_BYTES } from "../../assembly/layout.js";
import type { PolicyFiles } from "../../compiler/index.js";
import { MAX_FILE_SIZE, withOrigin } from "../../compiler/internal.js";
import { InputError } from "../exit.js";
import type { PolicyOptions } from "../options/policy.js";
import { accessing, readUpTo } from "./files.js";
import { disk } from "./folders/disk.js";
import type { Tree } from "./folders/tree.js";

export interface Location {
  readonly tree: Tree;
  readonly path: string;
  readonly isFolder: boolean;
}

/** A file whose name has the form `REVISION:PATH` wins over the revision. */
export async function locate(path: string): Promise<Location> {
  if (!exists(path)) {
    const { isRevision, openRevision } = await import("./folders/revision.js");
    const revision = openRevision(path);
    if (revision !== undefined) return { ...revision, isFolder: revision.tree.typeOf(revision.path) === "folder" };
    if (isRevision(path)) {
      throw new InputError(
        `\`${path}\` is a git revision, not a path`,
        `add the policy's folder, as in \`${path}:policy\``,
      );
    }
  }
  return { tree: disk, path, isFolder: accessing("read", path, () => statSync(path)).isDirectory() };
}

/** Gives bytes for a file of bytecode. */
export async function readLocation(location: Location, options: PolicyOptions): Promise<PolicyFiles | Uint8Array> {
  const { tree, path, isFolder } = location;
  const readOther = (file: string): Uint8Array | undefined =>
    tree.typeOf(file) === "file" ? tree.read(file) : undefined;
  const origin = { readOther, needsRoles: true };
  if (isFolder) {
    const { readFolder } = await import("./folders/read-folder.js");
    return withOrigin(readFolder(tree, path, options), { ...origin, prefix: tree.prefixOf(path) });
  }
  const start = tree.read(path);
  if (!isBytecode(start)) return withOrigin({ [path]: start }, origin);
  return start.length > MAX_FILE_SIZE ? readUpTo(path, MAX_BYTECODE_BYTES + 1) : start;
}

/** For the commands that point to files and lines, which bytecode does not have. */
export async function readFilesAt(location: Location, options: PolicyOptions): Promise<PolicyFiles> {
  const content = await readLocation(location, options);
  if (!(content instanceof Uint8Array)) return content;
  const help = "this command needs the files that it was compiled from";
  throw new InputError(`\`${location.path}\` is compiled bytecode`, help);
}

/** The zero byte in the version tells it from a text that starts with the same four letters. */
export function isBytecode(bytes: Uint8Array): boolean {
  const start = Buffer.from(bytes.subarray(0, 8));
  return start.length === 8 && start.readUInt32LE() === MAGIC && start.includes(0);
}

function exists(path: string): boolean {
  try {
    lstatSync(path);
    return true;
  } catch {
    return false;
  }
}

// Files and folders, on disk or in a git revision. Paths are the names that diagnostics show.

export interface TreeEntry {
  readonly name: string;
  /** Of what a link leads to. `other` is a device, a pipe or a broken link. */
  readonly type: "file" | "folder" | "other";
  readonly isLink: boolean;
}

/** Its methods throw an `InputError` for what cannot be read. */
export interface Tree {
  /** What the path of everything in a folder starts with. */
  prefixOf(folder: string): string;
  list(folder: string): TreeEntry[];
  /** The same for every path that leads to one folder. */
  identify(folder: string): string;
  /** Says which files will be read next, in their order. */
  prepare?(files: readonly string[]): void;
  /** At most one byte more than the size limit, so that the compiler can refuse a larger file. */
  read(file: string): Uint8Array;
  /** Undefined if there is nothing at the path. */
  typeOf(path: string): TreeEntry["type"] | undefined;
}

// The compiler's input: files by name, and what the command line knows about the folder that they came from.

export type Content = string | Uint8Array;

/** File name to content. */
export type PolicyFiles = Readonly<Record<string, Content>>;

/** A file that was found in a policy's folder and left out of the policy. */
export interface SkippedFile {
  readonly file: string;
  /** Absent if it could not be read. */
  readonly content?: Content;
  readonly reason: string;
  readonly mayHoldPolicy: boolean;
}

export interface Folder {
  /** The text that the name of each of its files starts with, such as `policy/` or `main:policy/`. */
  readonly prefix: string;
  /** Whether its subfolders were searched, so that the files may belong to several policies. */
  readonly isSearched: boolean;
  readonly skipped: readonly SkippedFile[];
}

// A symbol lets the folder travel with its files through every analysis, and survives `{ ...files }`.
const FOLDER = Symbol("folder");

export function withFolder(files: PolicyFiles, folder: Folder): PolicyFiles {
  return { ...files, [FOLDER]: folder };
}

export function folderOf(files: PolicyFiles & { readonly [FOLDER]?: Folder }): Folder | undefined {
  return files[FOLDER];
}

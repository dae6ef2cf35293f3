// The compiler's input: files by name, and what the command line knows about where they came from.

export type Content = string | Uint8Array;

/** File name to content. */
export type PolicyFiles = Readonly<Record<string, Content>>;

/** A file or folder that was found with a policy and left out of it. */
export interface SkippedFile {
  readonly file: string;
  /** Absent if it could not be read, or is unrelated. */
  readonly content?: Content;
  readonly reason: string;
  readonly mayHoldPolicy: boolean;
  /** Present if it deserves a warning: what to do about it. */
  readonly help?: string;
}

export interface Origin {
  /** The text that the name of each file starts with, such as `policy/` or `main:policy/`. */
  readonly prefix?: string;
  /** Whether the files were found in a folder, and not named one by one. */
  readonly isFolder?: boolean;
  /** Whether subfolders were searched, so that the files may belong to several policies. */
  readonly isSearched?: boolean;
  readonly skipped?: readonly SkippedFile[];
  /** Reads a file that another one refers to, as a script does with `@FILE`. */
  readonly readOther?: (file: string) => Content | undefined;
  /** Whether users and settings alone are refused. A command that checks a policy must not pass for lack of roles. */
  readonly needsRoles?: boolean;
  /** The side to read when a Terraform plan is compared with itself. Either side may then be empty. */
  readonly planSide?: "prior" | "planned";
}

// A symbol lets the origin travel with its files through every analysis, and survives `{ ...files }`.
const ORIGIN = Symbol("origin");

export function withOrigin(files: PolicyFiles, origin: Origin): PolicyFiles {
  return { ...files, [ORIGIN]: { ...originOf(files), ...origin } };
}

export function originOf(files: PolicyFiles & { readonly [ORIGIN]?: Origin }): Origin {
  return files[ORIGIN] ?? {};
}

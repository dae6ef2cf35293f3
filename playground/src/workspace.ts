// Everything that the page shows, as plain data. A scenario, an opened policy and a share link each give one.

import type { CompileOptions } from "../../compiler/index.js";

export const CATALOG_FILE = "catalog.json";
export const VIEWS = ["ask", "what-can", "matrix", "changes"] as const;

// More than this would make the page slow to respond.
export const MAX_FILES = 5000;
export const MAX_TOTAL_BYTES = 32 * 2 ** 20;

export type View = (typeof VIEWS)[number];

/** Texts by name. The catalog is one of them. */
export type Files = Readonly<Record<string, string>>;

/** The texts of the form's controls, by their names. */
export type FormValues = Readonly<Partial<Record<string, string>>>;

export interface PolicySource {
  readonly files: Files;
  readonly options: CompileOptions;
}

export interface Workspace extends PolicySource {
  /** The files as they were opened, which edits are compared with. */
  readonly original: Files;
  readonly view: View;
  /** Without it, the page makes up a first question. */
  readonly form?: FormValues;
}

export function textOf(files: Files, name: string): string | undefined {
  return Object.hasOwn(files, name) ? files[name] : undefined;
}

/** The names of the files that were added, removed or edited. */
export function changedNames(before: Files, after: Files): string[] {
  const names = new Set([...Object.keys(before), ...Object.keys(after)]);
  return [...names].filter((name) => textOf(before, name) !== textOf(after, name)).sort();
}

/** A policy file that happens to have the catalog's name, such as that of a role `catalog`, moves to a folder. */
export function withCatalog(files: Files, catalog: string | undefined): Files {
  const entries = Object.entries(files).map(([name, text]) => [name === CATALOG_FILE ? `policy/${name}` : name, text]);
  return Object.fromEntries(catalog === undefined ? entries : [...entries, [CATALOG_FILE, catalog]]);
}

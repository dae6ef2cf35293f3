// Reads the files that were picked or dropped. Of a folder, it takes those that the command line would read.

import { isObject } from "../../../bindings/internal.js";
import {
  chooseFiles,
  commonFolder,
  decode,
  type FoundFile,
  mayHoldPolicy,
  originOf,
} from "../../../compiler/internal.js";
import { type Files, MAX_FILES, MAX_TOTAL_BYTES, withCatalog } from "../workspace.js";

export interface PickedFile {
  readonly file: File;
  /** The dropped folder and those within it. Empty for a file that was picked by itself. */
  readonly folders: readonly string[];
}

export interface ReadFiles {
  readonly files: Files;
  readonly skipped: readonly { readonly file: string; readonly reason: string }[];
}

const NOT_POLICY = "its type is not one that holds policy";

/** A policy without one of its files would give wrong answers, so it throws if any is not text. */
export async function readPickedFiles(picked: readonly PickedFile[]): Promise<ReadFiles> {
  const wanted = picked.filter(({ file }) => mayHoldPolicy(file.name));
  if (wanted.length === 0) throw new Error("none of these files can hold a policy; choose YAML or JSON files");
  if (wanted.length > MAX_FILES || wanted.reduce((sum, { file }) => sum + file.size, 0) > MAX_TOTAL_BYTES) {
    throw new Error(
      `the page opens at most ${MAX_FILES} files and ${MAX_TOTAL_BYTES / 2 ** 20} MiB; choose fewer files`,
    );
  }
  const found = await Promise.all(wanted.map(read));
  const folder = commonFolder(found.map(({ file }) => file));
  const [catalog, secondCatalog] = found.filter(isCatalog);
  if (secondCatalog)
    throw new Error(`\`${catalog.file}\` and \`${secondCatalog.file}\` are both catalogs; open only one`);
  const others = found.filter((each) => each !== catalog);

  const hasFolder = picked.some(({ folders }) => folders.length > 0);
  const chosen = hasFolder
    ? chooseFiles(others, [], {})
    : Object.fromEntries(others.map(({ file, content }) => [file, content]));
  const texts = Object.entries(chosen).map(([path, content]) => [path.slice(folder.length), textIn(path, content)]);
  const files = withCatalog(Object.fromEntries(texts), catalog && textIn(catalog.file, catalog.content));
  if (Object.keys(files).length === 0) throw new Error("no file in this folder holds roles or role mappings");

  const skipped = hasFolder
    ? (originOf(chosen).skipped ?? []).filter((each) => each.mayHoldPolicy)
    : picked.filter((each) => !wanted.includes(each)).map(({ file }) => ({ file: file.name, reason: NOT_POLICY }));
  return { files, skipped: skipped.map(({ file, reason }) => ({ file, reason })) };
}

async function read({ file, folders }: PickedFile): Promise<FoundFile> {
  const content = new Uint8Array(await file.arrayBuffer());
  return { file: [...folders, file.name].join("/"), folders: folders.slice(1), content };
}

function textIn(path: string, content: string | Uint8Array): string {
  try {
    return decode(path, content);
  } catch (error) {
    throw new Error(`cannot read \`${path}\`: ${(error as Error).message}`);
  }
}

/** The response of `GET _resolve/index/*` or of `GET _alias`, under any name. */
function isCatalog({ file, content }: FoundFile): boolean {
  try {
    const body: unknown = JSON.parse(decode(file, content));
    if (!isObject(body)) return false;
    const indices = Object.values(body);
    const isAliasList = indices.length > 0 && indices.every((index) => isObject(index) && isObject(index.aliases));
    // A role has `indices` too, but with `names` in them.
    const hasIndexList = Array.isArray(body.indices) && typeof body.indices[0]?.name === "string";
    return isAliasList || hasIndexList || Array.isArray(body.aliases);
  } catch {
    return false;
  }
}

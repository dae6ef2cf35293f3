// Reads a catalog: the file of `--catalog`, or else the `catalog.json` that `pull` writes in a policy's folder.

import { RolecastError } from "../../bindings/index.js";
import { readCatalog } from "../../bindings/internal.js";
import type { PolicyFiles } from "../../compiler/index.js";
import { commonFolder, roughText } from "../../compiler/internal.js";
import { InputError } from "../exit.js";
import type { PolicyOptions } from "../options/policy.js";
import { readFile } from "./files.js";
import { readJsonBytes } from "./json.js";
import type { Location } from "./location.js";

const CATALOG_FILE = "catalog.json";

/** What `setCatalog` takes, or null if there is none. */
export function catalogFor(
  { tree, path, isFolder }: Location,
  files: PolicyFiles,
  { catalog }: PolicyOptions,
): unknown {
  if (typeof catalog === "string") return checked(catalog, readFile(catalog));
  if (catalog === false || !isFolder) return null;

  // A search may have found the policy further down.
  const folders = [tree.prefixOf(path), commonFolder(Object.keys(files))].filter((each) =>
    each.startsWith(tree.prefixOf(path)),
  );
  for (const file of folders.map((folder) => folder + CATALOG_FILE).filter((each) => tree.typeOf(each) === "file")) {
    const bytes = tree.read(file);
    // Other tools write a file of this name too.
    if (/"(?:indices|aliases)"\s*:/.test(roughText(bytes)))
      return checked(file, bytes, "replace it, or add `--no-catalog`");
  }
  return null;
}

function checked(path: string, bytes: Uint8Array, help?: string): unknown {
  const body = readJsonBytes(path, bytes);
  try {
    readCatalog(body);
  } catch (error) {
    throw error instanceof RolecastError ? new InputError(`\`${path}\` is ${error.message}`, help) : error;
  }
  return body;
}

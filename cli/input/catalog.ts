// Reads the file of `--catalog`.

import { RolecastError } from "../../bindings/index.js";
import { readCatalog } from "../../bindings/internal.js";
import { InputError } from "../exit.js";
import { readJsonFile } from "./json.js";

/** What `setCatalog` takes: the file's JSON, or null without the flag. */
export function readCatalogFile(path: string | undefined): unknown {
  if (path === undefined) return null;
  const body = readJsonFile(path);
  try {
    readCatalog(body);
  } catch (fault) {
    throw fault instanceof RolecastError ? new InputError(`\`${path}\` is ${fault.message}`) : fault;
  }
  return body;
}

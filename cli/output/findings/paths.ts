// CI services find a file by its path from the repository's root, which is where they run the command.

import { isAbsolute, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";

/** With forward slashes. Undefined for a file outside the current folder. */
export function repositoryPathOf(file: string): string | undefined {
  const path = relative(process.cwd(), file);
  const parts = path.split(sep);
  return isAbsolute(path) || parts[0] === ".." ? undefined : parts.join("/");
}

export function uriOf(file: string): string {
  return repositoryPathOf(file)?.split("/").map(encodeURIComponent).join("/") ?? pathToFileURL(file).href;
}

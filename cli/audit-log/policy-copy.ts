// Writes a changed copy of a policy to another folder, under the same file names.

import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import type { PolicyFiles } from "../../compiler/index.js";
import { mayHoldPolicy } from "../../compiler/internal.js";
import { InputError } from "../exit.js";
import type { PolicyInput } from "../input/policy.js";
import { printError, yellow } from "../output/terminal.js";
import { type FileToWrite, writeFolder } from "../pull/write-folder.js";

const CATALOG_FILE = "catalog.json";
const READABLE_BY_OTHERS = 0o004;

/** Reading a log can take minutes, so this is checked first. */
export function checkOutputFolder(folder: string, { files, pathOnDisk }: PolicyInput): void {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new InputError(`\`${folder}\` is not a folder`);
  }
  for (const file of Object.keys(files)) {
    const [source, target] = [pathOnDisk(file), join(folder, nameInFolder(file, files))];
    if (source !== undefined && existsSync(target) && realpathSync(target) === realpathSync(source)) {
      throw new InputError(
        `the copy would overwrite \`${source}\``,
        "give another folder to `-o`, and compare the two",
      );
    }
  }
}

export function writePolicyCopy(folder: string, policy: PolicyInput, files: PolicyFiles): void {
  const copies = Object.entries(files).map(([file, content]): FileToWrite => {
    const source = Object.hasOwn(policy.files, file) ? policy.pathOnDisk(file) : undefined;
    const isPrivate = source !== undefined && (statSync(source).mode & READABLE_BY_OTHERS) === 0;
    return { name: nameInFolder(file, policy.files), content, isPrivate };
  });
  // With the catalog beside it, the copy gives the same answers to the other commands.
  if (policy.catalog !== null && !copies.some(({ name }) => name === CATALOG_FILE)) {
    copies.push({ name: CATALOG_FILE, content: `${JSON.stringify(policy.catalog, null, 2)}\n` });
  }
  writeFolder(folder, copies);

  const written = new Set(copies.map(({ name }) => name));
  for (const name of readdirSync(folder).filter((each) => !written.has(each) && mayHoldPolicy(each))) {
    printError(yellow("warning"), `: \`${join(folder, name)}\` was already there, and is not part of the copy`);
  }
}

function nameInFolder(file: string, files: PolicyFiles): string {
  const prefix = Object.keys(files)
    .map((each) => each.slice(0, -basename(each).length))
    .sort((a, b) => a.length - b.length)
    .at(0);
  return prefix !== undefined && file.startsWith(prefix) ? file.slice(prefix.length) : basename(file);
}

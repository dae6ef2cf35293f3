// Writes a changed copy of a policy to another folder, under the same file names.

import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import type { PolicyFiles } from "../../compiler/index.js";
import { commonFolder, mayHoldPolicy, originOf, withOrigin } from "../../compiler/internal.js";
import { InputError } from "../exit.js";
import { accessing } from "../input/files.js";
import type { PolicyInput } from "../input/policy.js";
import { printError, yellow } from "../output/terminal.js";
import { type FileToWrite, writeFolder } from "../pull/write-folder.js";

const CATALOG_FILE = "catalog.json";
const READABLE_BY_OTHERS = 0o004;

export class PolicyCopy {
  /** The policy's files. Compile these, so that the copy also gets the files that they refer to. */
  readonly files: PolicyFiles;
  readonly #policy: PolicyInput;
  readonly #folder: string;
  /** The text before a file's path within the policy. */
  readonly #prefix: string;
  /** Files that the server may need, although they are not among the policy's. */
  readonly #otherFiles = new Map<string, string | Uint8Array>();

  /** Reading a log can take minutes, so the folder is checked first. */
  constructor(policy: PolicyInput, folder: string) {
    const { prefix, skipped = [], readOther } = originOf(policy.files);
    this.#policy = policy;
    this.#folder = folder;
    this.#prefix = prefix ?? commonFolder(Object.keys(policy.files));
    for (const { file, content } of skipped) this.#keep(file, content);
    this.files = withOrigin(policy.files, { readOther: (file) => this.#keep(file, readOther?.(file)) });
    this.#checkFolder();
  }

  write(changed: PolicyFiles, mayOverwrite: boolean): void {
    const policy = this.#policy;
    const files = { ...Object.fromEntries(this.#otherFiles), ...changed };
    const copies = Object.entries(files).map(([file, content]): FileToWrite => {
      const source = policy.pathOnDisk(file);
      const mode = source === undefined ? undefined : statSync(source, { throwIfNoEntry: false })?.mode;
      return { name: this.#nameOf(file), content, isPrivate: mode !== undefined && (mode & READABLE_BY_OTHERS) === 0 };
    });
    // With the catalog beside it, the copy gives the same answers to the other commands.
    if (policy.catalog !== null && !copies.some(({ name }) => name === CATALOG_FILE)) {
      copies.push({ name: CATALOG_FILE, content: `${JSON.stringify(policy.catalog, null, 2)}\n` });
    }
    if (!mayOverwrite) this.#refuseToOverwrite(copies);
    writeFolder(this.#folder, copies);

    const written = new Set(copies.map(({ name }) => name.split(/[\\/]/)[0]));
    for (const name of readdirSync(this.#folder).filter((each) => !written.has(each) && mayHoldPolicy(each))) {
      const path = join(this.#folder, name);
      printError(yellow("warning"), `: \`${path}\` was already there, and is not part of the copy`);
    }
  }

  /** Such a file may hold the result of an earlier run, or someone's edits. */
  #refuseToOverwrite(copies: readonly FileToWrite[]): void {
    for (const { name, content } of copies) {
      const path = join(this.#folder, name);
      if (!statSync(path, { throwIfNoEntry: false })?.isFile()) continue;
      if (accessing("read", path, () => readFileSync(path)).equals(Buffer.from(content))) continue;
      throw new InputError(
        `\`${path}\` exists and differs from the new copy, so nothing was written`,
        `add \`--overwrite\` to replace it; to build on it instead, give \`${this.#folder}\` as the policy and another folder to \`-o\``,
      );
    }
  }

  /** A file outside the policy's folder has no place in the copy. */
  #keep<Content extends string | Uint8Array>(file: string, content: Content | undefined): Content | undefined {
    const isInside = file.startsWith(this.#prefix) && !this.#nameOf(file).split(/[\\/]/).includes("..");
    if (content !== undefined && isInside) this.#otherFiles.set(file, content);
    return content;
  }

  #nameOf(file: string): string {
    return file.startsWith(this.#prefix) ? file.slice(this.#prefix.length) : file;
  }

  #checkFolder(): void {
    if (statSync(this.#folder, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw new InputError(`\`${this.#folder}\` is not a folder`);
    }
    for (const file of Object.keys(this.files)) {
      const [source, target] = [this.#policy.pathOnDisk(file), join(this.#folder, this.#nameOf(file))];
      if (source !== undefined && existsSync(target) && realpathSync(target) === realpathSync(source)) {
        const help = "give another folder to `-o`, and compare the two";
        throw new InputError(`the copy would overwrite \`${source}\``, help);
      }
    }
  }
}

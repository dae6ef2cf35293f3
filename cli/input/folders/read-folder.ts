// Walks a folder, and offers its files to the compiler, which chooses the policy among them.

import { basename } from "node:path";
import picomatch from "picomatch";
import type { PolicyFiles } from "../../../compiler/index.js";
import {
  chooseFiles,
  type FolderOptions,
  type FoundFile,
  hasSecurityName,
  isOwnFolder,
  type SkippedFile,
  typeOfFile,
} from "../../../compiler/internal.js";
import { InputError } from "../../exit.js";
import { countOf, mebibytes } from "../../output/words.js";
import type { Tree } from "./tree.js";

const MAX_ENTRIES = 1_000_000;
const MAX_POLICY_FILES = 100_000;
const MAX_POLICY_BYTES = 256 * 2 ** 20;
const DEPENDENCY_FOLDERS = ["node_modules", "vendor"];

type Located = Omit<FoundFile, "content">;

/** The files are named by their paths, so that a diagnostic names a file that the user can open. */
export function readFolder(
  tree: Tree,
  folder: string,
  options: FolderOptions & { exclude?: readonly string[] },
): PolicyFiles {
  const walk = new FolderWalk(tree, folder, options.exclude ?? []);
  const files = chooseFiles(walk.files(), walk.skipped, options);
  const contents = Object.values(files);
  if (contents.length > MAX_POLICY_FILES) throw tooMuch(folder, countOf(MAX_POLICY_FILES, "policy file"));
  const bytes = contents.reduce((sum, { length }) => sum + length, 0);
  if (bytes > MAX_POLICY_BYTES) throw tooMuch(folder, `${mebibytes(MAX_POLICY_BYTES)} of policy files`);
  return files;
}

class FolderWalk {
  readonly skipped: SkippedFile[] = [];
  readonly #tree: Tree;
  readonly #root: string;
  readonly #isExcluded: (path: string) => boolean;
  readonly #visited = new Set<string>();
  readonly #pending: Located[] = [];
  /** They are followed last, so that a folder is named by its real path if it has one. */
  readonly #linkedFolders: Located[] = [];
  #entryCount = 0;

  constructor(tree: Tree, root: string, exclude: readonly string[]) {
    this.#tree = tree;
    this.#root = root;
    this.#isExcluded = matcherOf(exclude, tree.prefixOf(root));
  }

  *files(): Generator<FoundFile> {
    const located: Located[] = [];
    this.#pending.push({ file: this.#root, folders: [] });
    for (let next = this.#nextFolder(); next !== undefined; next = this.#nextFolder()) this.#enter(next, located);

    this.#tree.prepare?.(located.map(({ file }) => file));
    for (const each of located) {
      const content = this.#tryReading(each, false, () => this.#tree.read(each.file));
      if (content !== undefined) yield { file: each.file, folders: each.folders, content };
    }
  }

  #nextFolder(): Located | undefined {
    return this.#pending.pop() ?? this.#linkedFolders.pop();
  }

  #enter(folder: Located, located: Located[]): void {
    const { file: path, folders } = folder;
    const entries = this.#tryReading(folder, true, () => {
      // A link such as `roles -> shared` makes its files the policy's own, even though they were seen before.
      const identity = `${isOwnFolder(folders)} ${this.#tree.identify(path)}`;
      const isSeen = this.#visited.has(identity) || this.#visited.has(identity.replace(/^false/, "true"));
      this.#visited.add(identity);
      return isSeen ? [] : this.#tree.list(path);
    });
    this.#entryCount += entries?.length ?? 0;
    if (this.#entryCount > MAX_ENTRIES) throw tooMuch(this.#root, `${countOf(MAX_ENTRIES, "file")} and folders`);

    const prefix = this.#tree.prefixOf(path);
    for (const { name, type, isLink } of (entries ?? []).sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const file = prefix + name;
      const reason = this.#reasonToSkip(name, type === "folder", folders);
      if (reason !== undefined) {
        this.skipped.push({ file: type === "folder" ? this.#tree.prefixOf(file) : file, reason, mayHoldPolicy: false });
      } else if (type === "folder") {
        (isLink ? this.#linkedFolders : this.#pending).push({ file, folders: [...folders, name] });
      } else if (type === "file" || (isLink && this.#tree.typeOf(file) === undefined)) {
        located.push({ file, folders });
      }
    }
  }

  #reasonToSkip(name: string, isFolder: boolean, folders: readonly string[]): string | undefined {
    // Kubernetes keeps a mount's files in `..data`, and links to them by their own names.
    if (name.startsWith(".")) return "it is hidden";
    if (isFolder && DEPENDENCY_FOLDERS.includes(name)) return "it holds dependencies";
    if (this.#isExcluded([...folders, name].join("/"))) return "it matches `--exclude`";
    return isFolder || typeOfFile(name) !== undefined ? undefined : "its type is not one that holds policy";
  }

  /** What is surely the policy's own has to be readable. Anything else is skipped, such as a folder of keys. */
  #tryReading<T>({ file, folders }: Located, isFolder: boolean, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      const type = isFolder ? undefined : typeOfFile(file);
      const isNeeded = isOwnFolder(folders) && (isFolder || type === "data" || type === "notes");
      if (!(error instanceof InputError) || isNeeded) throw error;
      const mayHoldPolicy = isFolder || hasSecurityName(basename(file));
      const help = mayHoldPolicy ? "if it holds no policy, skip it with `--exclude`" : undefined;
      this.skipped.push({ file, reason: `rolecast ${error.message}`, mayHoldPolicy, help });
      return undefined;
    }
  }
}

/** As in `.gitignore`, a glob without a slash matches at any depth. One with a slash starts at the folder, or with its path. */
function matcherOf(globs: readonly string[], prefix: string): (path: string) => boolean {
  const patterns = globs.flatMap((glob) => {
    const trimmed = glob.replace(/^\.?\/|\/$/g, "");
    if (trimmed === "")
      throw new InputError(`\`--exclude ${glob}\` names nothing to skip`, "give a glob, such as `old` or `**/*.sh`");
    const isAnchored = glob.slice(0, -1).includes("/");
    return isAnchored ? trimmed : `**/${trimmed}`;
  });
  if (patterns.length === 0) return () => false;
  const matches = picomatch(patterns, { dot: true, nonegate: true });
  return (path) => matches(path) || matches(prefix + path);
}

function tooMuch(folder: string, limit: string): InputError {
  const help = "name the folder of the policy alone, or skip parts with `--exclude`";
  return new InputError(`\`${folder}\` holds more than the limit of ${limit}`, help);
}

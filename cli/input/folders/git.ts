// The tree of a git revision, for `REVISION:PATH`. It reads objects as they are stored, so no hook or filter runs.

import { posix } from "node:path";
import { listIn, MAX_FILE_SIZE } from "../../../compiler/internal.js";
import { InputError } from "../../exit.js";
import { mebibytes } from "../../output/words.js";
import { demandGit } from "./run-git.js";
import type { Tree, TreeEntry } from "./tree.js";

const LINK_MODE = "120000";
const MAX_LINKS = 40;
/** How much one call of git fetches, unless a single file is larger. */
const BATCH_BYTES = 32 * 2 ** 20;

interface GitObject {
  readonly mode: string;
  /** `commit` is a submodule. */
  readonly type: string;
  readonly id: string;
  readonly size: number;
}

export class GitTree implements Tree {
  readonly #label: string;
  /** By path from the root. */
  readonly #objects = new Map<string, GitObject>([["", { mode: "", type: "tree", id: "", size: 0 }]]);
  readonly #children = new Map<string, string[]>();
  #fetched = new Map<string, Uint8Array>();
  #upcoming: GitObject[] = [];
  #linkTargets: Map<string, Uint8Array> | undefined;

  constructor(label: string, id: string) {
    this.#label = label;
    for (const line of demandGit(["ls-tree", "-r", "-t", "-l", "-z", "--full-tree", id]).toString().split("\0")) {
      const tab = line.indexOf("\t");
      if (tab < 0) continue;
      const [mode, type, objectId, size] = line.slice(0, tab).split(/ +/);
      const path = line.slice(tab + 1);
      this.#objects.set(path, { mode, type, id: objectId, size: Number(size) });
      listIn(this.#children, parentOf(path)).push(posix.basename(path));
    }
  }

  prefixOf(folder: string): string {
    return folder === this.#label || folder.endsWith("/") ? folder : `${folder}/`;
  }

  list(folder: string): TreeEntry[] {
    const path = this.identify(folder);
    if (this.#objects.get(path)?.type !== "tree") throw new InputError(`cannot read \`${folder}\`: it is a submodule`);
    return (this.#children.get(path) ?? []).map((name) => ({
      name,
      type: this.typeOf(this.prefixOf(folder) + name) ?? "other",
      isLink: this.#objects.get(posix.join(path, name))?.mode === LINK_MODE,
    }));
  }

  identify(folder: string): string {
    return this.#resolve(folder) ?? folder;
  }

  prepare(files: readonly string[]): void {
    const objects = files.flatMap((file) => this.#objectAt(file) ?? []);
    this.#upcoming = objects.filter(({ size }) => size <= MAX_FILE_SIZE).reverse();
  }

  read(file: string): Uint8Array {
    const object = this.#objectAt(file);
    if (object?.type !== "blob") throw new InputError(`cannot read \`${file}\`: the revision has no such file`);
    if (object.size > MAX_FILE_SIZE)
      throw new InputError(`\`${file}\` is larger than the limit of ${mebibytes(MAX_FILE_SIZE)}`);
    return this.#contentOf(object);
  }

  typeOf(path: string): TreeEntry["type"] | undefined {
    const object = this.#objectAt(path);
    return object && (object.type === "blob" ? "file" : "folder");
  }

  #objectAt(path: string): GitObject | undefined {
    const resolved = this.#resolve(path);
    return resolved === undefined ? undefined : this.#objects.get(resolved);
  }

  /** The path from the root, with links followed. Undefined if it leads out of the revision, or in a circle. */
  #resolve(labelled: string): string | undefined {
    // Going up from `main:policy/` drops the label along with the folder.
    const pending = (labelled.startsWith(this.#label) ? labelled.slice(this.#label.length) : labelled)
      .split("/")
      .reverse();
    let path = "";
    let links = 0;
    for (let segment = pending.pop(); segment !== undefined; segment = pending.pop()) {
      if (segment === "" || segment === ".") continue;
      if (segment === ".." && path === "") return undefined;
      const next = segment === ".." ? parentOf(path) : posix.join(path, segment);
      const object = this.#objects.get(next);
      if (object === undefined) return undefined;
      if (object.mode !== LINK_MODE) {
        path = next;
        continue;
      }
      const target = this.#targetOf(object);
      if (target.startsWith("/") || ++links > MAX_LINKS) return undefined;
      pending.push(...target.split("/").reverse());
    }
    return path;
  }

  #targetOf(link: GitObject): string {
    this.#linkTargets ??= fetchObjects([...this.#objects.values()].filter(({ mode }) => mode === LINK_MODE));
    return new TextDecoder().decode(this.#linkTargets.get(link.id));
  }

  #contentOf(object: GitObject): Uint8Array {
    if (!this.#fetched.has(object.id)) {
      const batch = [object];
      let bytes = object.size;
      while (bytes < BATCH_BYTES) {
        const next = this.#upcoming.pop();
        if (next === undefined) break;
        batch.push(next);
        bytes += next.size;
      }
      this.#fetched = fetchObjects(batch);
    }
    // A copy, so that the rest of the batch can be freed.
    return new Uint8Array(this.#fetched.get(object.id) ?? []);
  }
}

function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** For each id, git prints `ID TYPE SIZE`, a line break, the content and another line break. */
function fetchObjects(objects: readonly GitObject[]): Map<string, Uint8Array> {
  const ids = new Set(objects.map(({ id }) => id));
  const output = demandGit(["cat-file", "--batch"], [...ids, ""].join("\n"));
  const contents = new Map<string, Uint8Array>();
  let at = 0;
  for (const id of ids) {
    const start = output.indexOf("\n", at) + 1;
    const size = Number(output.toString("latin1", at, start - 1).split(" ")[2]);
    if (!Number.isInteger(size))
      throw new InputError(`git does not have the object \`${id}\``, "fetch the revision in full");
    contents.set(id, output.subarray(start, start + size));
    at = start + size + 1;
  }
  return contents;
}

// The one editor of policy files. It hands out definitions as plain JSON, and writes whatever was changed in them back
// into the files, keeping their comments and layout.

import type { JsonObject } from "../../bindings/index.js";
import type { PolicyFiles } from "../../compiler/index.js";
import type { FileReport } from "../../compiler/internal.js";
import { type Definition, EditedFile, NotEditableError } from "./edited-file.js";

/** Every method throws a `NotEditableError` where a file cannot be edited safely. */
export class PolicyEditor {
  readonly #files: PolicyFiles;
  readonly #reports: readonly FileReport[];
  readonly #opened = new Map<string, EditedFile>();

  /** `reports` are those that `readPolicy` gave for the files. */
  constructor(files: PolicyFiles, reports: readonly FileReport[]) {
    this.#files = files;
    this.#reports = reports;
  }

  /**
   * The definition as it is written, to be changed in place. An entry of a list keeps its comments for as long as it
   * is the same object, so filter a list rather than copy its entries.
   */
  bodyOf(definition: Definition): JsonObject {
    return this.#open(definition).bodyOf(definition);
  }

  remove(definition: Definition): void {
    delete this.#collectionOf(definition)[definition.name];
  }

  /** Adds a definition of the same kind as `neighbour`, at the end of its file. */
  addBeside(neighbour: Definition, name: string, body: JsonObject): void {
    const collection = this.#collectionOf(neighbour);
    if (Object.hasOwn(collection, name)) this.#open(neighbour).refuse(`it already defines \`${name}\``);
    // Plain assignment would lose a name such as `__proto__`.
    Object.defineProperty(collection, name, { value: body, enumerable: true, configurable: true, writable: true });
  }

  /** Only the files that changed. `{ ...files, ...editor.changedFiles() }` is the new policy. */
  changedFiles(): Record<string, string | Uint8Array> {
    const changed: [string, string | Uint8Array][] = [];
    for (const [name, file] of this.#opened) {
      const content = file.content();
      if (content !== undefined) changed.push([name, content]);
    }
    return Object.fromEntries(changed);
  }

  #collectionOf(definition: Definition): JsonObject {
    const file = this.#open(definition);
    return file.collectionOf(definition) ?? file.refuse(`\`${definition.name}\` is the body of a file or of a request`);
  }

  #open({ name, place: { file } }: Definition): EditedFile {
    let opened = this.#opened.get(file);
    if (opened !== undefined) return opened;
    if (!Object.hasOwn(this.#files, file)) throw new NotEditableError(file, `\`${name}\` is built in`);
    const reason = this.#reports.map((report) => report.file === file && reasonNotToEdit(report)).find(Boolean);
    if (reason) throw new NotEditableError(file, reason);
    opened = new EditedFile(file, this.#files[file]);
    this.#opened.set(file, opened);
    return opened;
  }
}

/** The documents of such a file differ from its text, so an edit to them cannot be written back. */
function reasonNotToEdit({ part, adapter, hasPlaceholders }: FileReport): string | undefined {
  if (part !== undefined || adapter !== undefined) return "the policy is wrapped in another tool's format";
  return hasPlaceholders ? "the file has placeholders, which an edit would replace with their values" : undefined;
}

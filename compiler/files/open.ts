// Turns files into documents: decodes each one, fills its placeholders, parses it and has the adapters unwrap it.
// A folder on a server also holds certificates, backups and other programs' settings. Those are skipped, and so are
// their errors.

import type { Adapter, Context, HeldFile, UnreadPart, Unwrapped } from "../adapters/adapter.js";
import { ADAPTERS } from "../adapters/index.js";
import { isDocumentation } from "../adapters/other-scripts.js";
import type { Place } from "../diagnostics.js";
import { decode, roughText, startOf } from "../sources/decode.js";
import type { Document } from "../sources/document.js";
import { MAX_WRAPPERS } from "../sources/limits.js";
import { baseName, isJsonOrConsole } from "../sources/parse.js";
import type { PlaceholderFiller } from "../sources/placeholders.js";
import { type Content, originOf, type PolicyFiles } from "../sources/policy-files.js";
import { Report } from "../sources/report.js";
import { attempt, Source } from "../sources/source.js";
import { heldSource } from "./held-source.js";
import { hasPolicyName, hasSettingsName, isBackupName, renderedName, typeOfFile } from "./names.js";
import { parseWithPlaceholders } from "./placeholders.js";
import { hasStrongSign, hasWeakSign } from "./signs.js";

/** A file, or a part of one such as a key of a Secret. */
export interface OpenedFile {
  readonly file: string;
  readonly part?: string;
  /** The base name that it is recognised by. */
  readonly name: string;
  content?: Content;
  /** Absent if it is not text. */
  source?: Source;
  documents: Document[];
  /** What is wrong with it. */
  report: Report;
  adapter?: string;
  /** Whether placeholders were filled, so that the documents differ from the text. */
  isFilled?: boolean;
  /** Why it was not read, if that is already known. */
  skipped?: string;
  mayHoldPolicy?: boolean;
}

/** What the documents of a file or of a wrapper get from it. */
type Inherited = Pick<Document, "adapter" | "owner" | "cluster" | "isExpanded">;

export const NOT_POLICY = "it is not a policy file";

export class FileOpener {
  /** The values that no message may show. */
  readonly secrets = new Set<string>();
  /** The files that others refer to, such as the bodies of a script's requests. */
  readonly referred = new Map<string, { readonly content: Content; readonly by: string }>();
  readonly #files: PolicyFiles;
  readonly #placeholders: PlaceholderFiller;
  readonly #skipInvalid: boolean | undefined;
  readonly #opened: OpenedFile[] = [];
  #allDocuments: readonly Document[] = [];

  constructor(files: PolicyFiles, placeholders: PlaceholderFiller, skipInvalid?: boolean) {
    this.#files = files;
    this.#placeholders = placeholders;
    this.#skipInvalid = skipInvalid;
  }

  /** In the order of their names, each followed by its parts. A file that is given alone is read whatever its name. */
  openAll(): OpenedFile[] {
    const names = Object.keys(this.#files).sort();
    const isAlone = names.length === 1 && !originOf(this.#files).isFolder;
    const read = names.map((file) => {
      const opened = this.#newFile(file, renderedName(baseName(file)));
      opened.content = this.#files[file];
      const toSource = (content: Content): Source => Source.ofFile(file, decode(file, content));
      const isSkipped = !isAlone && this.#skipsByName(opened, baseName(file), startOf(file));
      return { opened, items: isSkipped ? [] : this.#read(opened, toSource, isAlone) };
    });

    const byThemselves = read.filter(({ opened }) => !this.referred.has(opened.file));
    this.#allDocuments = byThemselves.flatMap(({ items }) => items.filter((item) => "root" in item));
    for (const { opened, items } of byThemselves) {
      this.#opened.push(opened);
      for (const item of items) this.#unwrap(item, opened, { adapter: opened.adapter }, 0);
    }
    return this.#opened;
  }

  #newFile(file: string, name: string, part?: string): OpenedFile {
    return { file, part, name, documents: [], report: new Report({ skipInvalid: this.#skipInvalid }) };
  }

  #skipsByName(opened: OpenedFile, fullName: string, place: Place): boolean {
    const type = typeOfFile(fullName);
    if (type === undefined) {
      [opened.skipped, opened.mayHoldPolicy] = [NOT_POLICY, false];
    } else if (type === "data" && isBackupName(fullName)) {
      opened.skipped = "its name marks it as a backup";
      opened.report.warn(
        place,
        "backup-file",
        `skipped this file, because ${opened.skipped}`,
        "rename it if it is not",
      );
    } else if (isBackupName(fullName)) {
      opened.skipped = "its name marks it as a backup";
    } else if (type === "template" && Object.hasOwn(this.#files, renderedName(opened.file)) && !opened.part) {
      opened.skipped = `it is the template of \`${opened.name}\`, which is read instead`;
    } else if (type === "template" && !hasStrongSign(opened.name, roughText(opened.content))) {
      opened.skipped = "it is a template with no roles or role mappings in it";
    } else if (type === "template" && hasSettingsName(opened.name) && roughText(opened.content).includes("{%")) {
      opened.skipped = "it is a template of settings";
      opened.report.warn(place, "skipped-file", `skipped this file, because ${opened.skipped}`, "render it first");
    }
    return opened.skipped !== undefined;
  }

  #read(opened: OpenedFile, toSource: (content: Content) => Source, isAlone: boolean): Unwrapped[] {
    const { name, content = "", report } = opened;
    const source = attempt(report, () => toSource(content));
    const text = source?.text ?? roughText(content);
    opened.source = source;

    const adapter = ADAPTERS.find((each) => each.acceptsFile?.(name, text));
    const type = typeOfFile(opened.part ?? opened.file);
    const isData = isAlone || type === "data" || type === "template";
    const mayBeData = isData || (type !== "other code" && isJsonOrConsole(text));
    if (adapter === undefined && !mayBeData) return this.#skip(opened, NOT_POLICY);
    if (source !== undefined && text.trim() === "" && adapter === undefined) return this.#skipEmpty(opened, source);

    opened.adapter = adapter?.name;
    const filledBefore = this.#placeholders.count;
    const items = source && attempt(report, () => this.#parse(opened, source, adapter));
    opened.isFilled = this.#placeholders.count > filledBefore;
    if (!report.hasErrors || isAlone || errorsMatter(opened, text)) return items ?? [];

    const [error] = report.diagnostics;
    this.#skip(opened, "it cannot be parsed, and shows no sign of policy");
    const message = `skipped this file, which shows no sign of policy: ${error.message}`;
    if (isData) opened.report.warn(error, "unreadable-file", message);
    return [];
  }

  #parse(opened: OpenedFile, source: Source, adapter: Adapter | undefined): Unwrapped[] {
    if (adapter?.readFile) return adapter.readFile(source, this.#contextOf(opened));
    const parsed = parseWithPlaceholders(opened.name, source, this.#placeholders, opened.report);
    opened.source = parsed.source;
    return parsed.documents;
  }

  #skip(opened: OpenedFile, reason: string): [] {
    opened.skipped = reason;
    opened.report = new Report();
    return [];
  }

  /** A failed export leaves such a file. */
  #skipEmpty(opened: OpenedFile, source: Source): [] {
    const help = "if an export failed, run it again; otherwise remove the file, or write a comment or `{}` in it";
    opened.report.warn(source.placeAt(0), "empty-file", `\`${opened.name}\` is empty`, help);
    [opened.skipped, opened.mayHoldPolicy] = ["it is empty", true];
    return [];
  }

  #unwrap(item: Unwrapped, opened: OpenedFile, inherited: Inherited, depth: number): void {
    if ("reason" in item) {
      this.#addUnread(item, opened);
    } else if (depth > MAX_WRAPPERS) {
      const message = `files and lists of objects are nested more than ${MAX_WRAPPERS} deep`;
      opened.report.error("root" in item ? item.root.place : item.keyPlace, "limit-nesting", message);
    } else if ("content" in item) {
      const { owner = inherited.owner, cluster = inherited.cluster } = item;
      this.#openHeld(item, opened, { ...inherited, owner, cluster }, depth);
    } else {
      this.#unwrapDocument({ ...inherited, ...item }, opened, depth);
    }
  }

  #unwrapDocument(document: Document, opened: OpenedFile, depth: number): void {
    const { requestPath, root, owner, cluster, isExpanded } = document;
    const context = this.#contextOf(opened);
    for (const adapter of ADAPTERS) {
      const unwrap = (): Unwrapped[] | null | undefined =>
        (requestPath === undefined
          ? adapter.unwrap?.(document, context)
          : adapter.unwrapRequest?.(requestPath, root, context)) ?? null;
      const items = attempt(opened.report, unwrap);
      if (items === null) continue;
      // A list of Kubernetes objects, or a Secret, says less about a document than the adapter that reads it.
      const name = requestPath === undefined ? adapter.name : (document.adapter ?? adapter.name);
      opened.adapter ??= name;
      for (const item of items ?? [])
        this.#unwrap(item, opened, { adapter: name, owner, cluster, isExpanded }, depth + 1);
      return;
    }
    opened.documents.push(document);
  }

  #openHeld(held: HeldFile, outer: OpenedFile, inherited: Inherited, depth: number): void {
    const part = outer.part === undefined ? held.part : `${outer.part}/${held.part}`;
    const opened = this.#newFile(outer.file, renderedName(held.name), part);
    this.#opened.push(opened);
    // What is wrong with a certificate or a password is none of the policy's concern.
    opened.content = attempt(typeOfFile(held.name) === undefined ? new Report() : opened.report, held.content);
    if (opened.report.hasErrors) return;
    const isSkipped = this.#skipsByName(opened, held.name, held.keyPlace);
    const items = isSkipped ? [] : this.#read(opened, (content) => heldSource(held, content, outer.source), false);
    if (opened.skipped === NOT_POLICY) warnIfMisnamed(opened, held.keyPlace);
    const adapter = opened.adapter ?? inherited.adapter;
    for (const item of items) this.#unwrap(item, opened, { ...inherited, adapter }, depth + 1);
  }

  #addUnread({ part, reason, text }: UnreadPart, outer: OpenedFile): void {
    const unread = this.#newFile(outer.file, part, outer.part === undefined ? part : `${outer.part}/${part}`);
    this.#opened.push({ ...unread, content: text, skipped: reason, mayHoldPolicy: true });
  }

  #contextOf(opened: OpenedFile): Context {
    return {
      report: opened.report,
      placeholders: this.#placeholders,
      planSide: originOf(this.#files).planSide,
      allDocuments: this.#allDocuments,
      openReferred: (path) => (opened.part === undefined ? this.#openReferred(path, opened.file) : undefined),
      hideSecret: (value) => this.secrets.add(value),
    };
  }

  #openReferred(path: string, by: string): Source | undefined {
    const file = resolveBeside(by, path);
    if (file === undefined) return undefined;
    const content = Object.hasOwn(this.#files, file) ? this.#files[file] : originOf(this.#files).readOther?.(file);
    if (content === undefined) return undefined;
    this.referred.set(file, { content, by });
    // A script may send one file many times.
    this.#placeholders.charge(content.length, startOf(by));
    return this.#placeholders.fillText(Source.ofFile(file, decode(file, content)));
  }
}

/** A key of a Secret or ConfigMap may be mounted under another name. */
function warnIfMisnamed(opened: OpenedFile, place: Place): void {
  if (isDocumentation(opened.name) || !hasStrongSign(opened.name, roughText(opened.content))) return;
  [opened.skipped, opened.mayHoldPolicy] = ["its name does not say what kind of file it is", true];
  const message = `skipped \`${opened.name}\`, although it may hold policy, because ${opened.skipped}`;
  opened.report.warn(place, "skipped-file", message, "give it the server's name for it, such as `roles.yml`");
}

/** Whether a file that cannot be read stops the policy from compiling. */
function errorsMatter({ name, report, adapter, source }: OpenedFile, text: string): boolean {
  if (adapter !== undefined) return source !== undefined || hasStrongSign(name, text);
  if (report.diagnostics.some(({ code }) => code === "limit-file-size")) return true;
  return hasPolicyName(name) || hasSettingsName(name) || hasWeakSign(text) || hasStrongSign(name, text);
}

/** The name of the file at a relative path from another. Undefined for an absolute path. */
function resolveBeside(file: string, path: string): string | undefined {
  if (/^(?:[/~\\]|\w:)/.test(path)) return undefined;
  const separator = file.includes("\\") && !file.includes("/") ? "\\" : "/";
  const folders = file.split(separator).slice(0, -1);
  for (const segment of path.split("/")) {
    const canGoUp = folders.length > 0 && !/^\.{0,2}$/.test(folders[folders.length - 1]);
    if (segment === ".." && canGoUp) folders.pop();
    else if (segment !== "." && segment !== "") folders.push(segment);
  }
  return folders.join(separator);
}

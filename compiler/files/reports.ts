// Says of each file what it was read as, or why it was skipped.

import { hasSecuritySettings } from "../adapters/embedded-policy.js";
import { isVariant } from "../dialects/search-guard/parts.js";
import { roughText } from "../sources/decode.js";
import type { Document } from "../sources/document.js";
import { baseName } from "../sources/parse.js";
import { type Content, originOf, type PolicyFiles, type SkippedFile } from "../sources/policy-files.js";
import { get } from "../sources/read.js";
import type { Definition } from "./definitions.js";
import { hasSecurityName } from "./names.js";
import type { FileOpener, OpenedFile } from "./open.js";
import { hasStrongSign, hasWeakSign } from "./signs.js";

/** A file, or a part of one such as a key of a Secret. */
export interface FileReport {
  /** As diagnostics name it. */
  readonly file: string;
  /** The part of the file that this is about. Absent for the whole file. */
  readonly part?: string;
  /** The path within the policy's folder, and the part. It is the same in two versions of a policy. */
  readonly key: string;
  /** What it was read as. Absent if it was skipped. */
  readonly readAs?: string;
  /** The format that its documents were unwrapped from. Absent for a plain policy file. */
  readonly adapter?: string;
  /** Whether any of its placeholders were filled. */
  readonly hasPlaceholders?: boolean;
  /** Why it was skipped. Absent if it was read. */
  readonly skipped?: string;
  /** Whether it may hold policy or security settings. True of whatever was read. */
  readonly mayHoldPolicy: boolean;
  /** Absent if it could not be read, or was not worth reading. */
  readonly content?: Content;
  /** What it parsed to, whether or not the dialect used it. */
  readonly documents: readonly Document[];
  /** Whether it could not be parsed or unwrapped. */
  readonly hasErrors: boolean;
  /** How many of each it defines. */
  readonly roles: number;
  readonly mappings: number;
}

/** Has the documents that the dialect uses, and no others. */
export type DefinitionsByDocument = ReadonlyMap<Document, readonly Definition[]>;

export function reportFiles(
  files: PolicyFiles,
  opened: readonly OpenedFile[],
  referred: FileOpener["referred"],
  definitions: DefinitionsByDocument,
): FileReport[] {
  const { prefix = commonFolder(Object.keys(files)), skipped = [], isFolder } = originOf(files);
  // Two versions of a single file often have different names.
  const isAlone = !isFolder && Object.keys(files).length === 1;
  const keyOf = (file: string, part?: string): string => {
    const path = file.startsWith(prefix) ? file.slice(prefix.length) : file;
    return part === undefined ? path : `${isAlone ? "" : `${path}#`}${part}`;
  };
  const filesWithParts = new Set(
    opened.filter((each) => each.part && isUsed(each, definitions)).map(({ file }) => file),
  );
  const filesWithUnreadParts = new Set(
    opened.filter((each) => each.part && each.mayHoldPolicy).map(({ file }) => file),
  );

  const reports = opened.map((each): FileReport => {
    const { file, part, documents } = each;
    const defined = documents.flatMap((document) => definitions.get(document) ?? []);
    const count = (kind: Definition["kind"]): number => defined.filter((definition) => definition.kind === kind).length;
    const content = each.source?.text ?? each.content;
    const common = {
      file,
      part,
      key: keyOf(file, part),
      content,
      documents,
      hasErrors: each.report.hasErrors,
      roles: count("role"),
      mappings: count("role mapping"),
    };
    const isRead = isUsed(each, definitions) || (part === undefined && filesWithParts.has(file));
    if (!isRead)
      return {
        ...common,
        skipped: reasonOf(each, !part && filesWithUnreadParts.has(file)),
        mayHoldPolicy: mayHoldPolicy(each),
      };

    const adapters = new Set(documents.flatMap((document) => (definitions.has(document) && document.adapter) || []));
    const adapter = [...adapters].join(", ") || each.adapter;
    const isConsole = documents.some(({ requestPath, adapter }) => requestPath !== undefined && adapter === undefined);
    const readAs = isConsole ? "console text" : (adapter ?? describe(defined));
    return { ...common, readAs, adapter, hasPlaceholders: each.isFilled, mayHoldPolicy: true };
  });
  for (const [file, { content, by }] of referred) {
    const readAs = `the body of a request in ${keyOf(by)}`;
    reports.push({ ...unopened({ file, content, mayHoldPolicy: true }, keyOf(file)), readAs, adapter: "shell script" });
  }
  for (const each of skipped) if (!referred.has(each.file)) reports.push(unopened(each, keyOf(each.file), each.reason));
  return withDistinctKeys(reports).sort((a, b) => (a.key < b.key ? -1 : 1));
}

/** A repository has one of these for each file, so it is built without a spread, which is slow. */
function unopened(
  { file, content, mayHoldPolicy }: Omit<SkippedFile, "reason">,
  key: string,
  skipped?: string,
): FileReport {
  return { file, key, content, skipped, mayHoldPolicy, documents: [], hasErrors: false, roles: 0, mappings: 0 };
}

function isUsed({ documents }: OpenedFile, definitions: DefinitionsByDocument): boolean {
  return documents.some((document) => definitions.has(document));
}

function describe(definitions: readonly Definition[]): string {
  return [...new Set(definitions.map(({ kind }) => `${kind}s`))].join(", ") || "settings";
}

function reasonOf({ name, skipped, report, documents }: OpenedFile, hasUnreadParts: boolean): string {
  if (skipped !== undefined) return skipped;
  if (report.hasErrors) return "it has errors";
  if (hasUnreadParts) return "rolecast reads no part of it";
  if (documents.some(isTestsFile)) return "it holds policy tests, which `rolecast test` reads";
  if (name === "catalog.json" || documents.some(isCatalog))
    return "it is a catalog, which the commands read separately";
  return isVariant(name) ? "the server reads no file of this name" : "it defines no roles or role mappings";
}

function mayHoldPolicy({ name, content, source, documents, adapter, report, mayHoldPolicy }: OpenedFile): boolean {
  if (mayHoldPolicy !== undefined) return mayHoldPolicy;
  if (report.hasErrors) return true;
  // An adapter reports what it leaves unread as parts of their own.
  if (documents.some(isOwnFormat) || (adapter !== undefined && documents.length === 0)) return false;
  const text = source?.text ?? roughText(content);
  return hasSecurityName(name) || hasWeakSign(text) || hasStrongSign(name, text) || hasSecuritySettings(text);
}

/** A tests file or a catalog. They have keys such as `indices`, but grant nothing. */
export function isOwnFormat(document: Document): boolean {
  return isTestsFile(document) || isCatalog(document);
}

function isTestsFile({ root }: Document): boolean {
  return get(root, "tests")?.kind === "list";
}

function isCatalog({ root }: Document): boolean {
  return get(root, "data_streams")?.kind === "list";
}

/** Two objects of a manifest may have one name. */
function withDistinctKeys(reports: readonly FileReport[]): FileReport[] {
  const counts = new Map<string, number>();
  return reports.map((report) => {
    const count = (counts.get(report.key) ?? 0) + 1;
    counts.set(report.key, count);
    return count === 1 ? report : { ...report, key: `${report.key} (${count})` };
  });
}

/** The folders that all the names start with. */
export function commonFolder(names: readonly string[]): string {
  let folder = names[0] ?? "";
  for (const name of names) {
    while (!name.startsWith(folder)) folder = folder.slice(0, -1);
  }
  return folder.slice(0, folder.length - baseName(folder).length);
}

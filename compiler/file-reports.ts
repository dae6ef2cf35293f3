// Says of each file what it was read as, or why it was skipped.

import { isClusterFile } from "./dialects/cluster-file.js";
import { definitionsIn } from "./dialects/elasticsearch/shapes.js";
import type { ParsedFile } from "./dialects/files.js";
import { isNodeFile } from "./dialects/search-guard/node-settings.js";
import { partOf } from "./dialects/search-guard/shapes.js";
import type { Dialect } from "./model.js";
import type { Document } from "./sources/document.js";
import { baseName } from "./sources/parse.js";
import { type Content, folderOf, type PolicyFiles } from "./sources/policy-files.js";
import { get } from "./sources/read.js";
import { hasSecurityName, hasSignsOfPolicy, roughText } from "./sources/signs.js";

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
  /** Why it was skipped. Absent if it was read. */
  readonly skipped?: string;
  /** Whether it may hold policy or security settings. True of whatever was read. */
  readonly mayHoldPolicy: boolean;
  /** Absent if it could not be read, or was not worth reading. */
  readonly content?: Content;
  /** What it parsed to, whether or not the dialect used it. */
  readonly documents: readonly Document[];
}

export function reportFiles(files: PolicyFiles, parsed: readonly ParsedFile[], dialect: Dialect): FileReport[] {
  const folder = folderOf(files);
  const prefix = folder?.prefix ?? commonFolder(Object.keys(files));
  const keyOf = (file: string, part?: string): string =>
    file.slice(prefix.length) + (part === undefined ? "" : `#${part}`);

  const reports = parsed.map(({ file, part, name, source, documents }): FileReport => {
    const common = { file, part, key: keyOf(file, part), content: source?.text, documents };
    if (documents.some((each) => isUsed(each, dialect))) return { ...common, readAs: dialect, mayHoldPolicy: true };
    const isOurs = documents.some(({ root }) => get(root, "tests") ?? get(root, "data_streams"));
    const mayHoldPolicy = !isOurs && (hasSecurityName(name) || hasSignsOfPolicy(source?.text ?? ""));
    return { ...common, skipped: "it defines no roles or role mappings", mayHoldPolicy };
  });
  const seen = new Set(parsed.map(({ file }) => file));
  for (const [file, content] of Object.entries(files)) {
    if (seen.has(file)) continue;
    const mayHoldPolicy = hasSecurityName(baseName(file)) || hasSignsOfPolicy(roughText(content));
    reports.push({ file, key: keyOf(file), content, documents: [], skipped: "it is not a policy file", mayHoldPolicy });
  }
  for (const { file, content, reason, mayHoldPolicy } of folder?.skipped ?? []) {
    reports.push({ file, key: keyOf(file), content, documents: [], skipped: reason, mayHoldPolicy });
  }
  return reports.sort((a, b) => (a.key < b.key ? -1 : 1));
}

function isUsed(document: Document, dialect: Dialect): boolean {
  if (isClusterFile(document)) return true;
  if (dialect === "elasticsearch") return definitionsIn(document).length > 0;
  return isNodeFile(document) || partOf(document, dialect === "opensearch") !== undefined;
}

/** The folders that all the names start with. */
function commonFolder(names: readonly string[]): string {
  let folder = names[0] ?? "";
  for (const name of names) {
    while (!name.startsWith(folder)) folder = folder.slice(0, -1);
  }
  return folder.slice(0, folder.length - baseName(folder).length);
}

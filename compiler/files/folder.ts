// Chooses the policy's files among those of a folder and its subfolders.
//
// A folder with policy files of its own is that policy: a subfolder such as `old/` or `staging/` holds another one, so
// only subfolders such as `roles/` are read. Any other folder, such as a repository's root, is searched.

import { hasSecuritySettings } from "../adapters/embedded-policy.js";
import { hasUnreadableRequests } from "../adapters/other-scripts.js";
import { CLUSTER_FILE } from "../dialects/cluster-file.js";
import { gatherEvidence } from "../dialects/detect.js";
import { tryReadPolicy } from "../read-policy.js";
import { roughText } from "../sources/decode.js";
import { baseName, isJsonOrConsole } from "../sources/parse.js";
import { type Content, type PolicyFiles, type SkippedFile, withOrigin } from "../sources/policy-files.js";
import { type FileOptions, readDocuments } from "./index.js";
import { hasPolicyName, hasSecurityName, hasSettingsName, renderedName, typeOfFile } from "./names.js";
import { NOT_POLICY } from "./open.js";
import { hasStrongSign, hasWeakSign } from "./signs.js";

export interface FoundFile {
  /** Its name in diagnostics. */
  readonly file: string;
  /** The folders between the policy's folder and the file. */
  readonly folders: readonly string[];
  readonly content: Content;
}

export interface FolderOptions extends FileOptions {
  /** Search the subfolders even if the folder has policy files of its own. */
  readonly recursive?: boolean;
}

/** Folders of one kind of definition, which are read to any depth. */
const COLLECTION = /^(?:roles?|(?:roles?[-_]?)?mappings?|privileges?|(?:cross[-_]cluster[-_])?api[-_]?keys?)$/i;
/** The folders in which the servers keep their security files. */
const SECURITY_FOLDER = /^(?:_?security|opensearch-security|securityconfig|sgconfig|x-pack)$/i;
const ARCHIVE = /(?:^|[-_. ])(?:old|bak|backups?|archived?|deprecated)(?:$|[-_. ]\d)/i;
/** Ansible has a `roles/` folder too, with these in each role. */
const ANSIBLE_FOLDER = /^(?:tasks|handlers|defaults|vars|meta|templates|files|molecule)$/;

/** How much a file's text says: that it holds policy, that it might, that it has only settings, or nothing. */
type Sign = "strong" | "weak" | "settings" | "none";

interface Candidate extends FoundFile {
  readonly name: string;
  readonly sign: Sign;
}

/** Whether a file in these folders is the policy's own, and so is read whatever its text. */
export function isOwnFolder(folders: readonly string[]): boolean {
  return folders.every((folder) => COLLECTION.test(folder) || SECURITY_FOLDER.test(folder));
}

/** The folders up to the one that a subfolder such as `roles/teams/` is a part of. */
export function policyFolderOf(folders: readonly string[]): readonly string[] {
  const start = folders.findIndex((folder) => COLLECTION.test(folder));
  return isInCollection(folders) ? folders.slice(0, start) : folders;
}

/** `found` is gone through once, and only the content that matters is kept. */
export function chooseFiles(
  found: Iterable<FoundFile>,
  alreadySkipped: readonly SkippedFile[],
  options: FolderOptions,
): PolicyFiles {
  const skipped: SkippedFile[] = [];
  const candidates: Candidate[] = [];
  for (const each of found) {
    const name = renderedName(baseName(each.file));
    const sign = signOf(name, each);
    const isKept =
      sign !== "none" || isOwnFolder(each.folders) || belongsWithPolicy(name) || isInCollection(each.folders);
    if (isKept) candidates.push({ ...each, name, sign });
    else skipped.push({ file: each.file, reason: NOT_POLICY, mayHoldPolicy: false });
  }

  const own = new Set(candidates.filter((each) => isOwnFile(each, options)));
  const others = candidates.filter((each) => !own.has(each));
  const hasChoice = others.some((each) => each.sign !== "none");
  const isSearched = options.recursive === true || (hasChoice && !holdsPolicy([...own], options));
  const keepsOwn = !isSearched || (options.recursive === true && holdsPolicy([...own], options));
  const chosen = new Set([...(keepsOwn ? own : []), ...(isSearched ? search(candidates, options) : [])]);

  for (const each of candidates.filter((candidate) => !chosen.has(candidate)))
    skipped.push(skip(each, isSearched, options));
  const files = Object.fromEntries([...chosen].map(({ file, content }) => [file, content]));
  return withOrigin(files, { isFolder: true, isSearched, skipped: [...alreadySkipped, ...skipped] });
}

function signOf(name: string, { file, content }: FoundFile): Sign {
  const type = typeOfFile(file);
  const text = roughText(content);
  // Prose may quote a request, but does not start with one.
  const isProse = type === "notes" && !hasSecurityName(name) && !text.startsWith("#!") && !isJsonOrConsole(text);
  if (isProse || type === "other code") return hasUnreadableRequests(name, text) ? "strong" : "none";
  if (hasStrongSign(name, text)) return "strong";
  if (hasWeakSign(text) || /\b(?:users["']?\s*:|kind["']?: *["']?Secret)/.test(text)) return "weak";
  return hasSecuritySettings(text) ? "settings" : "none";
}

function belongsWithPolicy(name: string): boolean {
  return hasSecurityName(name) || hasSettingsName(name) || name === CLUSTER_FILE;
}

function isInCollection(folders: readonly string[]): boolean {
  const start = folders.findIndex((folder) => COLLECTION.test(folder));
  const inner = folders.slice(start + 1);
  return start >= 0 && !inner.some((folder) => ARCHIVE.test(folder)) && !ANSIBLE_FOLDER.test(inner[1] ?? "");
}

function isOwnFile(candidate: Candidate, options: FileOptions): boolean {
  const { folders } = candidate;
  if (isOwnFolder(folders)) return true;
  const start = folders.findIndex((folder) => COLLECTION.test(folder));
  if (!isInCollection(folders) || !isOwnFolder(folders.slice(0, start))) return false;
  return /\.jsonc?$/i.test(candidate.name) || candidate.sign === "strong" || parsesAsPolicy(candidate, options);
}

function parsesAsPolicy({ file, content, sign }: Candidate, options: FileOptions): boolean {
  if (sign !== "weak") return false;
  // Without a dialect, a name such as `roles.yml` is not enough.
  const { documents } = readDocuments({ [file]: content }, { env: options.env });
  return gatherEvidence(documents).length > 0;
}

/** Whether the folder's own files define anything, or are policy files with errors. */
function holdsPolicy(own: readonly Candidate[], options: FileOptions): boolean {
  const smallestFirst = own.toSorted((a, b) => a.content.length - b.content.length);
  return smallestFirst.some((candidate) => {
    const { file, name, content, sign } = candidate;
    if (sign !== "strong" && !hasPolicyName(name)) return parsesAsPolicy(candidate, options) && compiles(own, options);
    // A `roles.yml` with nothing in it yet is still this policy's.
    if (
      roughText(content)
        .replace(/#.*|---|\{\}/g, "")
        .trim() === ""
    )
      return true;
    const { definitions, documents, files } = readDocuments(
      withOrigin({ [file]: content }, { isFolder: true }),
      options,
    );
    if (sign !== "strong") return gatherEvidence(documents).length > 0;
    return definitions.some(({ kind }) => kind !== "setting") || files.some(({ hasErrors }) => hasErrors);
  });
}

/** Another program's file may look a little like a role, but then it does not compile as one. */
function compiles(own: readonly Candidate[], options: FileOptions): boolean {
  const files = Object.fromEntries(own.map(({ file, content }) => [file, content]));
  return tryReadPolicy(withOrigin(files, { isFolder: true }), options).model !== undefined;
}

/** The files with a strong sign, and those that belong with them. */
function search(candidates: readonly Candidate[], options: FolderOptions): Candidate[] {
  const reachable = candidates.filter(
    ({ folders }) => options.recursive || !folders.some((folder) => ARCHIVE.test(folder)),
  );
  const policyFolders = new Set(
    reachable.filter(({ sign }) => sign === "strong").map(({ folders }) => folders.join("/")),
  );
  return reachable.filter((candidate) => {
    const { name, folders, sign, content } = candidate;
    const isBesidePolicy = policyFolders.has(folders.join("/"));
    if (sign === "strong" || (isBesidePolicy && belongsWithPolicy(name))) return true;
    if (!isBesidePolicy && !isInCollection(folders)) return false;
    return (content.length === 0 && /\.json$/i.test(name)) || parsesAsPolicy(candidate, options);
  });
}

function skip(candidate: Candidate, isSearched: boolean, options: FileOptions): SkippedFile {
  const { file, name, folders, content, sign } = candidate;
  const isPolicy = sign === "strong" || parsesAsPolicy(candidate, options);
  if (!isPolicy) {
    const mayHoldPolicy = hasSecurityName(name) || (sign !== "none" && hasSecuritySettings(roughText(content)));
    return { file, reason: NOT_POLICY, mayHoldPolicy, content: mayHoldPolicy ? content : undefined };
  }
  const archive = folders.findIndex((folder) => ARCHIVE.test(folder));
  if (isSearched && archive < 0) {
    return {
      file,
      content,
      mayHoldPolicy: true,
      reason: "it only resembles policy, and is not beside any policy file",
    };
  }
  const depth = isSearched ? archive : folders.findIndex((_, index) => !isOwnFolder(folders.slice(0, index + 1)));
  const folder = `${folders.slice(0, Math.max(depth, archive) + 1).join("/")}/`;
  const reason =
    archive >= 0
      ? `\`${folder}\` looks like a copy of an earlier policy`
      : `\`${folder}\` is not a subfolder such as \`roles/\` or \`role_mappings/\``;
  const help = `read it too with \`--recursive\`, or skip it without this warning with \`--exclude ${folder}\``;
  return { file, content, mayHoldPolicy: true, reason, help };
}

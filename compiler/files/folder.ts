// Chooses the policy's files among those of a folder and its subfolders.
//
// A folder with policy files of its own is that policy: a subfolder such as `old/` or `staging/` holds another one, so
// only subfolders such as `roles/` are read. Any other folder, such as a repository's root, is searched.

import { hasSecuritySettings } from "../adapters/embedded-policy.js";
import { listIn } from "../collections.js";
import { CLUSTER_FILE } from "../dialects/cluster-file.js";
import { roughText } from "../sources/decode.js";
import { type PolicyFiles, type SkippedFile, withOrigin } from "../sources/policy-files.js";
import {
  type Candidate,
  candidateOf,
  compiles,
  definesPolicy,
  type FoundFile,
  filesOf,
  hasEncodedPolicy,
  isPolicy,
  parsesAsPolicy,
} from "./candidates.js";
import { isArchive, isInCollection, isOwnFolder, policyFolderOf } from "./folder-names.js";
import type { FileOptions } from "./index.js";
import { hasPolicyName, hasSecurityName, hasSettingsName } from "./names.js";
import { NOT_POLICY } from "./open.js";

export interface FolderOptions extends FileOptions {
  /** Search the subfolders even if the folder has policy files of its own. */
  readonly recursive?: boolean;
}

/** `found` is gone through once, and only the content that matters is kept. */
export function chooseFiles(
  found: Iterable<FoundFile>,
  alreadySkipped: readonly SkippedFile[],
  options: FolderOptions,
): PolicyFiles {
  const unrelated: SkippedFile[] = [];
  const candidates: Candidate[] = [];
  for (const each of found) {
    const candidate = candidateOf(each);
    if (isWorthKeeping(candidate)) candidates.push(candidate);
    else unrelated.push({ file: each.file, reason: NOT_POLICY, mayHoldPolicy: false });
  }

  const own = new Set(candidates.filter((each) => isOwnFile(each, options)));
  const hasChoice = options.recursive || candidates.some((each) => each.sign !== "none" && !own.has(each));
  const keepsOwn = !hasChoice || isPolicy([...own], options);
  const isSearched = options.recursive === true || !keepsOwn;
  const chosen = new Set([...(keepsOwn ? own : []), ...(isSearched ? search(candidates, options) : [])]);

  const rejected = candidates.filter((each) => !chosen.has(each)).map((each) => skip(each, isSearched, options));
  return withOrigin(filesOf(chosen), { isSearched, skipped: [...alreadySkipped, ...unrelated, ...rejected] });
}

function isWorthKeeping({ name, folders, sign }: Candidate): boolean {
  return sign !== "none" || isOwnFolder(folders) || belongsWithPolicy(name) || isInCollection(folders);
}

function belongsWithPolicy(name: string): boolean {
  return hasSecurityName(name) || hasSettingsName(name) || name === CLUSTER_FILE;
}

function isOwnFile(candidate: Candidate, options: FileOptions): boolean {
  const { name, folders, sign } = candidate;
  if (isOwnFolder(folders)) return true;
  if (!isInCollection(folders) || !isOwnFolder(policyFolderOf(folders))) return false;
  return /\.jsonc?$/i.test(name) || sign === "strong" || parsesAsPolicy(candidate, options);
}

/** The files with a strong sign, and those that belong with them. */
function search(candidates: readonly Candidate[], options: FolderOptions): Candidate[] {
  const byFolder = new Map<string, Candidate[]>();
  for (const candidate of candidates) {
    const { folders } = candidate;
    if (options.recursive || !folders.some(isArchive)) listIn(byFolder, folders.join("/")).push(candidate);
  }
  return [...byFolder.values()].flatMap((neighbours) => searchOneFolder(neighbours, options));
}

function searchOneFolder(neighbours: readonly Candidate[], options: FileOptions): Candidate[] {
  const strong = neighbours.filter(({ sign }) => sign === "strong");
  const others = neighbours.filter(({ sign }) => sign !== "strong");
  const hasPolicy = others.length > 0 && strong.some((each) => definesPolicy(each, options));
  const belongs = (candidate: Candidate): boolean => {
    const { name, folders, content } = candidate;
    if (hasPolicy && belongsWithPolicy(name)) return true;
    if (!hasPolicy && !isInCollection(folders)) return hasEncodedPolicy(candidate, options);
    return (content.length === 0 && /\.json$/i.test(name)) || parsesAsPolicy(candidate, options);
  };
  return [...strong, ...others.filter(belongs)];
}

function skip(candidate: Candidate, isSearched: boolean, options: FileOptions): SkippedFile {
  const { file, name, folders, content, sign } = candidate;
  if (sign !== "strong" && !parsesAsPolicy(candidate, options)) {
    const mayHoldPolicy = hasSecurityName(name) || (sign !== "none" && hasSecuritySettings(roughText(content)));
    return { file, reason: NOT_POLICY, mayHoldPolicy, content: mayHoldPolicy ? content : undefined };
  }
  const why = isSearched && !folders.some(isArchive) ? whyNotFound(candidate, options) : whyNotEntered(folders);
  return { file, content, mayHoldPolicy: true, ...why };
}

function whyNotFound(candidate: Candidate, options: FileOptions): Pick<SkippedFile, "reason" | "help"> {
  const reason = `\`${candidate.name}\` only resembles policy, and is not beside any policy file`;
  const isLikely = hasPolicyName(candidate.name) || compiles([candidate], options);
  const help = "if it is policy, move it beside the rest; otherwise skip it without this warning with `--exclude`";
  return isLikely ? { reason, help } : { reason };
}

function whyNotEntered(folders: readonly string[]): Pick<SkippedFile, "reason" | "help"> {
  const archive = folders.findIndex(isArchive);
  const depth = archive >= 0 ? archive : folders.findIndex((_, index) => !isOwnFolder(folders.slice(0, index + 1)));
  const folder = `${folders.slice(0, depth + 1).join("/")}/`;
  const reason =
    archive >= 0
      ? `\`${folder}\` looks like a copy of an earlier policy`
      : `\`${folder}\` is not a subfolder such as \`roles/\` or \`role_mappings/\``;
  const help = `read it too with \`--recursive\`, or skip it without this warning with \`--exclude ${folder}\``;
  return { reason, help };
}

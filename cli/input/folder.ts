// Gathers a folder's policy files. A subfolder such as `old/` or `staging/` holds another policy, whose roles would
// replace this one's, so only those are entered whose names say that they hold a part.

import { readdirSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import type { PolicyFiles } from "../../compiler/index.js";
import {
  hasPolicyName,
  hasSecurityName,
  hasSignsOfPolicy,
  MAX_FILE_SIZE,
  mayHoldPolicy,
  roughText,
  type SkippedFile,
  withFolder,
} from "../../compiler/internal.js";
import { InputError } from "../exit.js";
import { printError, yellow } from "../output/terminal.js";
import { countOf, mebibytes } from "../output/words.js";
import { accessing, readUpTo } from "./files.js";

const MAX_FOLDER_FILES = 100_000;
const MAX_FOLDER_BYTES = 256 * 2 ** 20;
const MAX_FOLDER_DEPTH = 4;

const NAMES_OF_PARTS = [
  /^(?:roles?|(?:roles?[-_]?)?mappings?|privileges?|(?:cross[-_]cluster[-_])?api[-_]?keys?)$/i,
  /^(?:_?security|opensearch-security|securityconfig|sgconfig|x-pack)$/i,
];

/** By path, so that a diagnostic names a file that the user can open. */
export function readFolder(folder: string): PolicyFiles {
  const files = new Map<string, Uint8Array>();
  const skipped: SkippedFile[] = [];
  let totalBytes = 0;
  for (const path of policyFilesIn(folder, 0, skipped)) {
    // The compiler refuses a file that is too large, unless it is none of its business.
    const bytes = readUpTo(path, MAX_FILE_SIZE + 1);
    files.set(path, bytes);
    totalBytes += bytes.length;
    if (files.size > MAX_FOLDER_FILES) throw tooMuch(folder, countOf(MAX_FOLDER_FILES, "file"));
    if (totalBytes > MAX_FOLDER_BYTES) throw tooMuch(folder, mebibytes(MAX_FOLDER_BYTES));
  }
  if (files.size > 0)
    return withFolder(Object.fromEntries(files), {
      prefix: join(folder, "x").slice(0, -1),
      isSearched: false,
      skipped,
    });
  throw new InputError(`\`${folder}\` holds no policy files`, "expected YAML or JSON files, such as `roles.yml`");
}

function* policyFilesIn(folder: string, depth: number, skipped: SkippedFile[], isInPart = false): Generator<string> {
  if (depth > MAX_FOLDER_DEPTH) throw new InputError(`\`${folder}\` is more than ${MAX_FOLDER_DEPTH} folders deep`);
  for (const name of accessing("read", folder, () => readdirSync(folder)).sort()) {
    // Kubernetes keeps a mount's files in `..data`, and links to them by their own names.
    if (name.startsWith(".")) continue;
    const path = join(folder, name);
    const target = mayHoldPolicy(name) ? accessing("read", path, () => statSync(path)) : tryStat(path);
    if (target?.isFile() && mayHoldPolicy(name)) yield path;
    if (!target?.isDirectory()) continue;

    if (isInPart || NAMES_OF_PARTS.some((part) => part.test(name)))
      yield* policyFilesIn(path, depth + 1, skipped, isInPart || NAMES_OF_PARTS[0].test(name));
    else if (seemsToHoldPolicy(path)) {
      printError(yellow("warning"), `: passed over the subfolder \`${path}\``);
      skipped.push(...skippedIn(path));
    }
  }
}

function skippedIn(folder: string): SkippedFile[] {
  return readdirSync(folder).flatMap((name) => {
    const file = join(folder, name);
    if (!mayHoldPolicy(name) || !tryStat(file)?.isFile()) return [];
    const content = readUpTo(file, MAX_FILE_SIZE + 1);
    const isSuspect = hasSecurityName(name) || hasSignsOfPolicy(roughText(content));
    return { file, content, reason: "it is in a subfolder that is not read", mayHoldPolicy: isSuspect };
  });
}

function tryStat(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function seemsToHoldPolicy(folder: string): boolean {
  try {
    return readdirSync(folder).some((name) => hasPolicyName(name) || /\.json$/i.test(name));
  } catch {
    // Such as a folder of keys that only the server may open.
    return false;
  }
}

function tooMuch(folder: string, limit: string): InputError {
  return new InputError(`\`${folder}\` holds more than the limit of ${limit}`, "name the folder of the policy alone");
}

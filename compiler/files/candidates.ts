// Says how likely a file in a folder is to hold policy: first from its text, and where that is not enough by parsing it.

import { hasSecuritySettings } from "../adapters/embedded-policy.js";
import { hasUnreadableRequests } from "../adapters/other-scripts.js";
import { gatherEvidence } from "../dialects/detect.js";
import { tryReadPolicy } from "../read-policy.js";
import { roughText } from "../sources/decode.js";
import { baseName, isJsonOrConsole } from "../sources/parse.js";
import { type Content, type PolicyFiles, withOrigin } from "../sources/policy-files.js";
import { isRoleOrMapping } from "./definitions.js";
import { type FileOptions, readDocuments } from "./index.js";
import { hasPolicyName, hasSecurityName, renderedName, typeOfFile } from "./names.js";
import { hasStrongSign, hasWeakSign } from "./signs.js";

export interface FoundFile {
  /** Its name in diagnostics. */
  readonly file: string;
  /** The folders between the policy's folder and the file. */
  readonly folders: readonly string[];
  readonly content: Content;
}

/** What a file's text suggests: that it holds policy, that it might, that it has only settings, or nothing. */
type Sign = "strong" | "weak" | "settings" | "none";

export interface Candidate extends FoundFile {
  readonly name: string;
  readonly sign: Sign;
}

const USERS = /\busers["']?\s*:/;
const ENCODED_FILES = /\bkind["']?: *["']?Secret|\bbinaryData["']?:/;
const NO_CONTENT = /#.*|---|\{\}/g;

export function candidateOf(found: FoundFile): Candidate {
  const { file, folders, content } = found;
  const name = renderedName(baseName(file));
  return { file, folders, content, name, sign: signOf(name, found) };
}

function signOf(name: string, { file, content }: FoundFile): Sign {
  const type = typeOfFile(file);
  const text = roughText(content);
  // Prose may quote a request, but does not start with one.
  const isProse = type === "notes" && !hasSecurityName(name) && !text.startsWith("#!") && !isJsonOrConsole(text);
  if (isProse || type === "other code") return hasUnreadableRequests(name, text) ? "strong" : "none";
  if (hasStrongSign(name, text)) return "strong";
  if (ENCODED_FILES.test(text)) return "weak";
  // Parsing is what a search spends its time on, and many manifests have a key such as `rules`.
  if ((hasWeakSign(text) || USERS.test(text)) && !isUnrelatedManifest(text)) return "weak";
  return hasSecuritySettings(text) ? "settings" : "none";
}

function isUnrelatedManifest(text: string): boolean {
  return /^apiVersion:/m.test(text) && /^kind:/m.test(text) && !/\bConfigMap\b/.test(text);
}

export function filesOf(candidates: Iterable<Candidate>): PolicyFiles {
  const entries = Array.from(candidates, ({ file, content }) => [file, content]);
  return withOrigin(Object.fromEntries(entries), { isFolder: true });
}

/** Whether a file with only a weak sign has the shape of policy. */
export function parsesAsPolicy({ file, content, sign }: Candidate, { env }: FileOptions): boolean {
  // Without a dialect, a name such as `roles.yml` is not enough.
  return sign === "weak" && gatherEvidence(readDocuments({ [file]: content }, { env }).documents).length > 0;
}

/** Base64 hides the signs of policy, so a Secret has to be opened. */
export function hasEncodedPolicy(candidate: Candidate, options: FileOptions): boolean {
  return ENCODED_FILES.test(roughText(candidate.content)) && parsesAsPolicy(candidate, options);
}

/** Another program's file may look a little like a role, but then it does not compile as one. */
export function compiles(candidates: readonly Candidate[], options: FileOptions): boolean {
  return tryReadPolicy(filesOf(candidates), options).model !== undefined;
}

/** Whether a file with a strong sign defines anything, or has errors. A Compose file may only mention `roles.yml`. */
export function definesPolicy(candidate: Candidate, options: FileOptions): boolean {
  const { definitions, files } = readDocuments(filesOf([candidate]), options);
  return definitions.some(({ kind }) => kind !== "setting") || files.some(({ hasErrors }) => hasErrors);
}

/** Whether a folder's own files are a policy. */
export function isPolicy(own: readonly Candidate[], options: FileOptions): boolean {
  const smallestFirst = own.toSorted((a, b) => a.content.length - b.content.length);
  let hasLookalike = false;
  for (const candidate of smallestFirst) {
    if (candidate.sign === "strong" && definesPolicy(candidate, options)) return true;
    if (hasPolicyName(candidate.name) && deservesItsName(candidate, options)) return true;
    hasLookalike ||= parsesAsPolicy(candidate, options);
  }
  return hasLookalike && compiles(own, options);
}

/** Other programs have a `roles.yml` or a `tenants.yml` too. One with nothing in it yet is taken for the policy's. */
function deservesItsName(candidate: Candidate, options: FileOptions): boolean {
  if (roughText(candidate.content).replace(NO_CONTENT, "").trim() === "") return true;
  const { documents, definitions } = readDocuments(filesOf([candidate]), options);
  return definitions.some(isRoleOrMapping) && gatherEvidence(documents).length > 0;
}

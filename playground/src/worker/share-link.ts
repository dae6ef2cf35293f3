// A share link's state: the workspace as JSON, deflated, in base64 for URLs. Whoever sends a link chooses what is in
// it, so its size and its shape are checked.

import { extractPolicy } from "../../../analysis/internal.js";
import { isObject } from "../../../bindings/internal.js";
import type { CompileOptions } from "../../../compiler/index.js";
import { DIALECTS, decode } from "../../../compiler/internal.js";
import {
  CATALOG_FILE,
  changedNames,
  type Files,
  MAX_FILES,
  MAX_TOTAL_BYTES,
  textOf,
  VIEWS,
  type Workspace,
  withCatalog,
} from "../workspace.js";
import { policyFilesIn } from "./compile.js";

/** Browsers refuse longer addresses. */
const MAX_LINK_LENGTH = 1_000_000;
const MAX_NAME_LENGTH = 1000;
const MAX_FORM_LENGTH = 200_000;

const DAMAGED = "the link is damaged or incomplete; ask for it again";
const TOO_LARGE = "the policy is too large for a link; send its files instead";

/** Leaves out passwords, hashes and the files that hold no policy. */
export async function encodeLink({ files, original, options, view, form }: Workspace): Promise<string> {
  const current = shareable(files, options);
  const before = changedNames(original, files).length > 0 ? shareable(original, options) : undefined;
  const env = { ...before?.options.env, ...current.options.env };
  const state = { files: current.files, original: before?.files, options: { ...options, env }, view, form };

  const json = new Blob([JSON.stringify(state)]);
  const deflated = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(deflated), (byte) => String.fromCharCode(byte)).join(""));
  if (json.size > MAX_TOTAL_BYTES || base64.length > MAX_LINK_LENGTH) throw new Error(TOO_LARGE);
  if (!isForm(form)) throw new Error("the question is too long for a link; shorten its body or its pasted text");
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function decodeLink(encoded: string): Promise<Workspace> {
  const state = await parse(encoded).catch((error: unknown) => {
    throw error instanceof RangeError ? error : new Error(DAMAGED);
  });
  if (!isObject(state)) throw new Error(DAMAGED);
  const { files, original = files, options, form } = state;
  const view = VIEWS.find((each) => each === state.view);
  if (!isFiles(files) || !isFiles(original) || !isOptions(options) || !isForm(form) || !view) throw new Error(DAMAGED);
  const { dialect, release, skipInvalid, env } = options;
  return {
    files: decoded(files),
    original: decoded(original),
    options: { dialect, release, skipInvalid, env },
    view,
    form,
  };
}

/** Applies the limits that an opened file has, such as that on its lines. */
function decoded(files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, decode(name, text)]));
}

function shareable(files: Files, options: CompileOptions): { files: Files; options: CompileOptions } {
  const extracted = extractPolicy(policyFilesIn(files), options);
  return { ...extracted, files: withCatalog(extracted.files, textOf(files, CATALOG_FILE)) };
}

async function parse(encoded: string): Promise<unknown> {
  const binary = atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
  const deflated = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MAX_TOTAL_BYTES) controller.terminate();
      else controller.enqueue(chunk);
    },
  });
  const inflated = deflated.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit);
  const text = await new Response(inflated).text();
  if (size > MAX_TOTAL_BYTES)
    throw new RangeError(`the link holds more than the limit of ${MAX_TOTAL_BYTES / 2 ** 20} MiB`);
  return JSON.parse(text);
}

function isTexts(value: unknown): value is Record<string, string> {
  return isObject(value) && Object.values(value).every((text) => typeof text === "string");
}

function isFiles(value: unknown): value is Files {
  const names = isTexts(value) ? Object.keys(value) : [];
  return names.length > 0 && names.length <= MAX_FILES && names.every(({ length }) => length <= MAX_NAME_LENGTH);
}

function isForm(value: unknown): value is Record<string, string> {
  return isTexts(value) && JSON.stringify(value).length <= MAX_FORM_LENGTH;
}

function isOptions(value: unknown): value is CompileOptions {
  if (!isObject(value) || JSON.stringify(value).length > MAX_FORM_LENGTH) return false;
  const { dialect, release = "", skipInvalid = false, env = {} } = value;
  const isDialect = dialect === undefined || DIALECTS.some((each) => each === dialect);
  return isDialect && typeof release === "string" && typeof skipInvalid === "boolean" && isTexts(env);
}

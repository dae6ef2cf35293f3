// Reads one version of the policy for `serve`, with a fingerprint that tells it from every other version.

import { createHash } from "node:crypto";
import type { PolicyFiles } from "../../compiler/index.js";
import { originOf, withOrigin } from "../../compiler/internal.js";
import { locate, readLocation } from "../input/location.js";
import { loadContent } from "../input/policy.js";
import type { PolicyOptions } from "../options/policy.js";

export interface PolicyVersion {
  readonly fingerprint: string;
  /** The files that the policy's files refer to, as a script does with `@FILE`. Only compiling finds them. */
  readonly referenced: readonly string[];
}

type Compiled = { readonly bytecode: Uint8Array } | { readonly error: unknown };
type Referenced = Map<string, string | Uint8Array | undefined>;

/** A policy that cannot be read or compiled has a version too, so that it is reported only once. */
export async function compileVersion(path: string, options: PolicyOptions): Promise<Compiled & PolicyVersion> {
  let content: PolicyFiles | Uint8Array;
  try {
    content = await readLocation(await locate(path), options);
  } catch (error) {
    return { error, fingerprint: String(error), referenced: [] };
  }

  const referenced: Referenced = new Map();
  let compiled: Compiled;
  try {
    compiled = { bytecode: loadContent(path, recordingReads(content, referenced), options).bytecode };
  } catch (error) {
    compiled = { error };
  }
  return { ...compiled, fingerprint: hashOf(content, referenced), referenced: [...referenced.keys()] };
}

/** It is the version's own fingerprint for as long as none of its files has changed. Nothing is printed. */
export async function currentFingerprint(
  path: string,
  options: PolicyOptions,
  { referenced }: PolicyVersion,
): Promise<string> {
  try {
    const content = await readLocation(await locate(path), options);
    const readOther = content instanceof Uint8Array ? undefined : originOf(content).readOther;
    return hashOf(content, new Map(referenced.map((file) => [file, readOther?.(file)])));
  } catch (error) {
    return String(error);
  }
}

function recordingReads(content: PolicyFiles | Uint8Array, referenced: Referenced): PolicyFiles | Uint8Array {
  if (content instanceof Uint8Array) return content;
  const { readOther } = originOf(content);
  return withOrigin(content, {
    readOther(file) {
      if (!referenced.has(file)) referenced.set(file, readOther?.(file));
      return referenced.get(file);
    },
  });
}

function hashOf(content: PolicyFiles | Uint8Array, referenced: Referenced): string {
  const hash = createHash("sha256");
  if (content instanceof Uint8Array) return hash.update(content).digest("hex");
  for (const [name, bytes] of [...Object.entries(content), ...referenced]) {
    hash.update(`${name}\0${bytes?.length}\0`).update(bytes ?? "");
  }
  return hash.digest("hex");
}

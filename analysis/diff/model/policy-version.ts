// Reads one of the two policies, and keeps track of what `skipInvalid` dropped from it.

import { type CompileOptions, type Diagnostic, PolicyError, type PolicyFiles } from "../../../compiler/index.js";
import { type Model, readPolicy } from "../../../compiler/internal.js";

export interface PolicyVersion extends ReturnType<typeof readPolicy> {
  /** The errors of the roles and mappings that were dropped. */
  readonly dropped: readonly Diagnostic[];
}

/** Reads a policy as another release would. What that release refuses to load is dropped. */
export function readForRelease(
  files: PolicyFiles,
  options: CompileOptions,
  from: Model,
  release: string,
): PolicyVersion {
  const majorOf = (version: string): string | undefined => /\d+/.exec(version)?.[0];
  // The built-in roles in an export are then those of the old release, and give way to the new ones.
  const isFromOtherRelease = majorOf(from.release.name) !== majorOf(release) || undefined;
  return readVersion(files, { ...options, dialect: from.dialect, release, skipInvalid: true, isFromOtherRelease });
}

export function readVersion(files: PolicyFiles, options: NonNullable<Parameters<typeof readPolicy>[1]>): PolicyVersion {
  try {
    return { ...readPolicy(files, { ...options, skipInvalid: false }), dropped: [] };
  } catch (error) {
    if (!(error instanceof PolicyError) || !options.skipInvalid) throw error;
    return { ...readPolicy(files, options), dropped: error.diagnostics.filter(({ severity }) => severity === "error") };
  }
}

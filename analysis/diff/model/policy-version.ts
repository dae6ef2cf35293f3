// Reads one of the two policies, and keeps track of what `skipInvalid` dropped from it.

import { type CompileOptions, type Diagnostic, PolicyError, type PolicyFiles } from "../../../compiler/index.js";
import { readPolicy } from "../../../compiler/internal.js";

export interface PolicyVersion extends ReturnType<typeof readPolicy> {
  /** The errors of the roles and mappings that were dropped. */
  readonly dropped: readonly Diagnostic[];
}

export function readVersion(files: PolicyFiles, options: CompileOptions): PolicyVersion {
  try {
    return { ...readPolicy(files, { ...options, skipInvalid: false }), dropped: [] };
  } catch (error) {
    if (!(error instanceof PolicyError) || !options.skipInvalid) throw error;
    return { ...readPolicy(files, options), dropped: error.diagnostics.filter(({ severity }) => severity === "error") };
  }
}

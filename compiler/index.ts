// `rolecast/compiler`: policy files in, bytecode out.

import type { Diagnostic, Place, Range } from "./diagnostics.js";
import { emit } from "./emit/index.js";
import type { Dialect } from "./model.js";
import { type CompileOptions, readPolicy } from "./read-policy.js";
import type { PolicyFiles } from "./sources/policy-files.js";

export { PolicyError } from "./diagnostics.js";
export type { CompileOptions, Diagnostic, Dialect, Place, PolicyFiles, Range };

export interface CompileResult {
  /** For `loadPolicy`. The same files give the same bytes, in whatever order they come. */
  readonly bytecode: Uint8Array;
  readonly dialect: Dialect;
  /** The tested release whose answers the bytecode gives, such as `8.19`. */
  readonly release: string;
  readonly warnings: Diagnostic[];
}

/** Compiles a policy from its files, given by name. Throws a `PolicyError`, whose `diagnostics` hold every error.
 * @example const { bytecode } = compile({ "roles.yml": "watcher: { cluster: [monitor] }" }); */
export function compile(files: PolicyFiles, options: CompileOptions = {}): CompileResult {
  const { model, warnings } = readPolicy(files, options);
  return { bytecode: emit(model), dialect: model.dialect, release: model.release.name, warnings };
}

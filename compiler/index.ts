// `rolecast/compiler`: policy files in, bytecode out.

import type { Diagnostic } from "./diagnostics.js";
import type { PolicyFiles } from "./dialects/files.js";
import { emit } from "./emit/index.js";
import type { Dialect } from "./model.js";
import { type CompileOptions, readPolicy } from "./read-policy.js";

export { PolicyError } from "./diagnostics.js";
export type { CompileOptions, Diagnostic, Dialect, PolicyFiles };

export interface CompileResult {
  /** For `loadPolicy`. The same files give the same bytes, in whatever order they come. */
  readonly bytecode: Uint8Array;
  readonly dialect: Dialect;
  readonly warnings: Diagnostic[];
}

/** Compiles a policy from its files, given by name. Throws a `PolicyError`, whose `diagnostics` hold every fault.
 * @example const { bytecode } = compile({ "roles.yml": "watcher: { cluster: [monitor] }" }); */
export function compile(files: PolicyFiles, options: CompileOptions = {}): CompileResult {
  const { model, warnings } = readPolicy(files, options);
  return { bytecode: emit(model), dialect: model.dialect, warnings };
}

// Compiles a policy for what the compiler says about it.

import { compile, PolicyError } from "rolecast/compiler";

/** The errors of a policy; none if it compiles. */
export function errorsOf(files, options = {}) {
  try {
    compile(files, options);
    return [];
  } catch (error) {
    if (!(error instanceof PolicyError)) throw error;
    return error.diagnostics.filter(({ severity }) => severity === "error");
  }
}

// Explains one decision, from a policy's files.

import type { CompileOptions, PolicyFiles } from "../../compiler/index.js";
import { readPolicy } from "../../compiler/internal.js";
import type { CheckRequest } from "../questions/types.js";
import { Explainer } from "./explainer.js";
import type { Explanation } from "./types.js";

export interface ExplainOptions extends CompileOptions {
  /** Aliases and data streams, as `policy.setCatalog` takes them. */
  readonly catalog?: unknown;
}

/** Decides a request, and says which mappings and role entries decided it. Throws `PolicyError` as `compile` does.
 * @example explain(files, { user, action: "cluster:monitor/health" }).checks[0].grants */
export function explain(files: PolicyFiles, request: CheckRequest, options: ExplainOptions = {}): Explanation {
  const { catalog, ...compileOptions } = options;
  return new Explainer(readPolicy(files, compileOptions).model, catalog).explain(request);
}

// Answers one request from a policy's files.

import type { CompileOptions, PolicyFiles } from "../../compiler/index.js";
import { readPolicy } from "../../compiler/internal.js";
import { loadModel } from "../model/probe.js";
import { checkRequest } from "./answer.js";
import type { CheckRequest, CheckResult } from "./types.js";

export interface CheckOptions extends CompileOptions {
  /** The cluster's indices, aliases and data streams, as `policy.setCatalog` takes them. */
  readonly catalog?: unknown;
}

/** Decides a request, which may be about a `privilege` or a `rest` call. Throws `PolicyError` as `compile` does.
 * @example check(files, { user, rest: "GET /logs-1/_search" }).allowed */
export function check(files: PolicyFiles, request: CheckRequest, options: CheckOptions = {}): CheckResult {
  const { catalog, ...compileOptions } = options;
  const { model } = readPolicy(files, compileOptions);
  return checkRequest(loadModel(model, catalog), model, request);
}

// `rolecast check` for one question, given by flags.

import { checkRequest } from "../../analysis/internal.js";
import type { Policy } from "../../bindings/index.js";
import type { Model } from "../../compiler/internal.js";
import { isCompiled, openPolicy } from "../input/policy.js";
import { errorOf, requestFrom } from "../input/request.js";
import type { PolicyOptions } from "../options/policy.js";
import type { RequestOptions } from "../options/request.js";
import { exitStatusOf, printDecision } from "../output/decision.js";
import { printJson } from "../output/terminal.js";
import { flagSyntax, printWarnings } from "../output/warnings.js";

type Options = PolicyOptions & RequestOptions & { readonly json?: boolean };

export async function checkOne(path: string, options: Options): Promise<void> {
  const { policy, model } = await open(path, options);
  const request = await requestFrom(options, policy);
  const { warnings, ...answer } = checkRequest(policy, model, request, flagSyntax);
  process.exitCode = exitStatusOf(answer);

  printWarnings(warnings);
  if (options.json) printJson(warnings.length > 0 ? { ...answer, warnings } : answer);
  else if (answer.error === undefined) printDecision(request, answer);
  const error = errorOf(request, answer);
  if (error) throw error;
}

/** Bytecode is enough for most questions. Privileges, wildcards and `--role` in Search Guard 6 need the model. */
async function open(path: string, options: Options): Promise<{ policy: Policy; model?: Model }> {
  if (isCompiled(path)) return openPolicy(path, options);
  if (options.privilege === undefined && options.rest === undefined) {
    const { policy } = await openPolicy(path, options);
    if (options.role === undefined || policy.dialect !== "search-guard-6") return { policy };
  }
  const { openExplainer } = await import("../input/explainer.js");
  return openExplainer(path, options);
}

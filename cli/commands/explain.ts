// `rolecast explain`: the decision of `check`, with its reasons.

import type { Command } from "commander";
import { InputError } from "../exit.js";
import { addCatalogOption, addPolicyOptions, type PolicyOptions } from "../options/policy.js";
import { addRequestOptions, type RequestOptions } from "../options/request.js";
import { exitStatusOf, printDecision } from "../output/decision.js";
import { explanationLines } from "../output/explanation.js";
import { print, printJson } from "../output/terminal.js";
import { flagSyntax, printWarnings } from "../output/warnings.js";

interface Options extends PolicyOptions, RequestOptions {
  readonly json?: boolean;
}

export function addExplain(program: Command): void {
  const command = program
    .command("explain")
    .description("say why a user may or may not do something")
    .argument("<policy>", "a folder or a file")
    .option("--json", "print the explanation as JSON")
    .addHelpText(
      "after",
      `
Exit status: 0 allowed, 1 denied, 2 bad input.

Examples:
  rolecast explain policy/ --user ann --group ops
  rolecast explain policy/ -u ann -g ops -a indices:data/write/index -i logs-1`,
    )
    .action(run);
  addRequestOptions(addCatalogOption(addPolicyOptions(command)));
}

async function run(path: string, options: Options): Promise<void> {
  const { openExplainer } = await import("../input/explainer.js");
  const { requestFrom } = await import("../input/request.js");
  const { withProgress } = await import("../output/progress.js");
  const explainer = await openExplainer(path, options);
  const request = await requestFrom(options, explainer.policy);
  const explanation = withProgress("explaining", () => explainer.explain(request, flagSyntax));
  const { decision } = explanation;
  process.exitCode = exitStatusOf(decision);

  printWarnings(explanation.warnings);
  if (options.json) printJson(explanation);
  else if (decision.error === undefined || explanation.checks.length > 0) {
    printDecision(request, decision);
    for (const line of explanationLines(explanation)) print(...line);
  }
  if (decision.error !== undefined) throw new InputError(decision.error.message);
}

// `rolecast explain`: the decision of `check`, with its reasons.

import type { Command } from "commander";
import { addCatalogOption, addPolicyOptions, type PolicyOptions } from "../options/policy.js";
import { addRequestOptions, type RequestOptions } from "../options/request.js";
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
  rolecast explain policy/ -u ann -g ops --privilege write --index logs-1
  rolecast explain policy/ -u ann -g ops --rest 'POST /_bulk' --body @bulk.ndjson`,
    )
    .action(run);
  addRequestOptions(addCatalogOption(addPolicyOptions(command)));
}

async function run(path: string, options: Options): Promise<void> {
  const { openExplainer } = await import("../input/explainer.js");
  const { errorOf, requestFrom } = await import("../input/request.js");
  const { exitStatusOf, printDecision } = await import("../output/decision.js");
  const { explanationLines, releaseLine } = await import("../output/explanation.js");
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
    for (const line of [...explanationLines(explanation), [], releaseLine(explanation)]) print(...line);
  }
  const error = errorOf(request, decision, true);
  if (error) throw error;
}

// `rolecast check`: one question by flags, or a stream of them.

import type { Command } from "commander";
import type { Policy } from "../../bindings/index.js";
import { InputError } from "../exit.js";
import { single } from "../options/parsers.js";
import { addCatalogOption, addPolicyOptions, type PolicyOptions } from "../options/policy.js";
import { addRequestOptions, type RequestOptions, requestFlagsIn } from "../options/request.js";
import { exitStatusOf, printDecision } from "../output/decision.js";
import { printJson } from "../output/terminal.js";
import { flagSyntax, printWarnings } from "../output/warnings.js";

interface Options extends PolicyOptions, RequestOptions {
  readonly requests?: string;
  readonly json?: boolean;
}

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .description("ask what a user may do")
    .argument("<policy>", "a folder, a file or compiled bytecode")
    .option("--json", "print the decision as JSON")
    .option("--requests <file>", "answer a JSON request on each line, in order; - is standard input", single)
    .addHelpText(
      "after",
      `
Exit status: 0 allowed, 1 denied, 2 bad input. With --requests: 0, or 2 if any line is an error.

Examples:
  rolecast check policy/ --user ann --group ops
  rolecast check policy/ --user ann --group ops --action cluster:monitor/health
  rolecast check policy/ -u ann -g ops -a indices:data/read/search -i logs-1 --field client.ip
  rolecast check policy/ -u ann -g ops -a indices:data/read/search --expression 'logs-*' --catalog catalog.json
  rolecast check policy/ -u ann -g ops --has-privileges '{"cluster": ["monitor"]}'
  rolecast check policy.bin --requests requests.ndjson`,
    )
    .action(run);
  addRequestOptions(addCatalogOption(addPolicyOptions(command)));
}

async function run(path: string, options: Options, command: Command): Promise<void> {
  const [flag] = requestFlagsIn(command);
  if (options.requests !== undefined && flag !== undefined) {
    throw new InputError(`\`${flag}\` cannot be used with \`--requests\``, "each line has its own user and question");
  }
  const { openPolicy } = await import("../input/policy.js");
  const { policy } = await openPolicy(path, options);
  if (options.requests === undefined) return checkOne(policy, options);

  const { answerRequests } = await import("../stream/answer.js");
  await answerRequests(policy, options.requests);
}

async function checkOne(policy: Policy, options: Options): Promise<void> {
  const { requestFrom } = await import("../input/request.js");
  const request = await requestFrom(options, policy);
  const decision = policy.decide(request);
  const { warningsFor } = await import("../../analysis/internal.js");
  const warnings = warningsFor(policy, request, flagSyntax);
  process.exitCode = exitStatusOf(decision);

  printWarnings(warnings);
  if (options.json) printJson(warnings.length > 0 ? { ...decision, warnings } : decision);
  else if (decision.error === undefined) printDecision(request, decision);
  if (decision.error !== undefined) throw new InputError(decision.error.message);
}

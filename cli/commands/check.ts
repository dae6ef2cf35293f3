// `rolecast check`: one question by flags, or a stream of them.

import type { Command } from "commander";
import { InputError } from "../exit.js";
import { single } from "../options/parsers.js";
import { addCatalogOption, addPolicyOptions, type PolicyOptions } from "../options/policy.js";
import { addRequestOptions, type RequestOptions, requestFlagsIn } from "../options/request.js";

interface Options extends PolicyOptions, RequestOptions {
  readonly requests?: string;
  readonly json?: boolean;
}

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .description("ask whether a user may do something")
    .argument("<policy>", "a folder, a file or compiled bytecode")
    .option("--json", "print the decision as JSON")
    .option(
      "--requests <file>",
      "answer JSON requests, one on each line or all in an array; - is standard input",
      single,
    )
    .addHelpText(
      "after",
      `
Exit status: 0 allowed, 1 denied, 2 bad input. With --requests: 0, or 2 if any line is an error.

Examples:
  rolecast check policy/ --user ann --group ops --privilege read --index 'logs-*'
  rolecast check policy/ --user ann --group ops --rest 'PUT /logs-1/_doc/7'
  rolecast check policy/ --role log_reader --action cluster:monitor/health
  rolecast check policy/ -u ann -g ops -a indices:data/read/search -i logs-1 --field client.ip
  rolecast check policy/ -u ann -g ops -a indices:data/read/search --expression 'logs-*' --catalog catalog.json
  rolecast check policy/ -u ann -g ops --has-privileges '{"cluster": ["monitor"]}'
  rolecast check policy.bin --requests requests.ndjson`,
    )
    .action(run);
  addRequestOptions(addCatalogOption(addPolicyOptions(command)));
}

async function run(path: string, options: Options, command: Command): Promise<void> {
  if (options.requests === undefined) {
    const { checkOne } = await import("./check-one.js");
    return checkOne(path, options);
  }
  const [flag] = requestFlagsIn(command);
  if (flag !== undefined) {
    throw new InputError(`\`${flag}\` cannot be used with \`--requests\``, "each line has its own user and question");
  }
  const { openPolicy } = await import("../input/policy.js");
  const { answerRequests } = await import("../stream/answer.js");
  const { warnIfCatalogMatters } = await import("../stream/catalog-warning.js");
  const opened = await openPolicy(path, options);
  await warnIfCatalogMatters(opened.policy);
  await answerRequests(opened, options.requests);
}

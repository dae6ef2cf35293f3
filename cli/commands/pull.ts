// `rolecast pull`: a live cluster's policy and catalog to a folder.

import type { Command } from "commander";
import { addConnectionOptions, CONNECTION_HELP, type ConnectionOptions } from "../options/connection.js";
import { single } from "../options/parsers.js";
import { printError, yellow } from "../output/terminal.js";

interface Options extends ConnectionOptions {
  readonly output: string;
}

export function addPull(program: Command): void {
  const command = program
    .command("pull")
    .description("fetch a live cluster's policy, catalog and version")
    .argument("<url>", "the cluster's address, without credentials")
    .requiredOption("-o, --output <folder>", "where to write the files; a failure leaves the folder as it was", single);
  addConnectionOptions(command)
    .addHelpText(
      "after",
      `
${CONNECTION_HELP}

Examples:
  ROLECAST_PASSWORD=... rolecast pull https://localhost:9200 --user auditor --ca ca.pem -o policy/
  rolecast check policy/ --user ann --action cluster:monitor/health`,
    )
    .action(run);
}

async function run(url: string, options: Options): Promise<void> {
  const { openConnection } = await import("../cluster/connection.js");
  const { fetchPolicy } = await import("../pull/fetch-policy.js");
  const { writeFolder } = await import("../pull/write-folder.js");
  const { withProgress } = await import("../output/progress.js");

  const connection = openConnection(url, options);
  const { product, version, files, warnings } = await withProgress("pulling", () => fetchPolicy(connection));
  writeFolder(options.output, files);
  const server = version === undefined ? product.name : `${product.name} ${version}`;
  printError(`wrote ${options.output}: ${server}, ${files.map(({ name }) => name).join(", ")}`);
  printError(`not available through the API: ${product.unavailable}`);
  for (const warning of warnings) printError(yellow("warning"), `: ${warning}`);
  if (product.caveat !== undefined) printError(yellow("warning"), `: ${product.caveat}`);
}

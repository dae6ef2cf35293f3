// `rolecast pull`: a live cluster's policy and catalog to a folder.

import { type Command, InvalidArgumentError } from "commander";
import { single } from "../options/parsers.js";
import { printError, yellow } from "../output/terminal.js";
import type { ConnectionOptions } from "../cluster/connection.js";

interface Options extends ConnectionOptions {
  readonly output: string;
}

const MAX_TIMEOUT_SECONDS = 3600;

export function addPull(program: Command): void {
  program
    .command("pull")
    .description("fetch a live cluster's policy and catalog")
    .argument("<url>", "the cluster's address, without credentials")
    .requiredOption("-o, --output <folder>", "where to write the files; a failure leaves the folder as it was", single)
    .option("--user <name>", "log in as this user, with the password in ROLECAST_PASSWORD", single)
    .option("--cert <file>", "log in with this client certificate (PEM)", single)
    .option("--key <file>", "its key (PEM), with any passphrase in ROLECAST_KEY_PASSPHRASE", single)
    .option("--ca <file>", "trust the authorities in this file (PEM) instead of the usual ones", single)
    .option("--timeout <seconds>", "how long each request may take", seconds, 30)
    .addHelpText(
      "after",
      `
Without --user, ROLECAST_API_KEY is sent if it is set. Secrets are never printed or saved.

Examples:
  ROLECAST_PASSWORD=... rolecast pull https://localhost:9200 --user auditor --ca ca.pem -o policy/
  rolecast check policy/ --catalog policy/catalog.json --user ann --action cluster:monitor/health`,
    )
    .action(run);
}

async function run(url: string, options: Options): Promise<void> {
  const { Connection } = await import("../cluster/connection.js");
  const { fetchPolicy } = await import("../pull/fetch-policy.js");
  const { writeFolder } = await import("../pull/write-folder.js");
  const { withProgress } = await import("../output/progress.js");

  const connection = new Connection(url, options, process.env);
  if (connection.exposesSecret) printError(yellow("warning"), ": sending credentials over plain HTTP");
  const { product, files } = await withProgress("pulling", () => fetchPolicy(connection));
  writeFolder(options.output, files);
  printError(`wrote ${options.output}: ${product.name}, ${[...files.keys()].join(", ")}`);
  printError(`not available through the API: ${product.unavailable}`);
}

function seconds(text: string): number {
  const value = Number(text);
  if (value > 0 && value <= MAX_TIMEOUT_SECONDS) return value;
  throw new InvalidArgumentError(`Expected a number above 0 and up to ${MAX_TIMEOUT_SECONDS}.`);
}

// The flags of every command that talks to a cluster.

import { type Command, InvalidArgumentError } from "commander";
import { single } from "./parsers.js";

/** Give them whole to `openConnection`. */
export interface ConnectionOptions {
  readonly user?: string;
  readonly cert?: string;
  readonly key?: string;
  readonly awsRegion?: string;
  readonly ca?: string;
  readonly serverName?: string;
  readonly proxy?: string;
  /** In seconds. */
  readonly timeout: number;
}

const MAX_TIMEOUT_SECONDS = 3600;

/** For the end of a command's help. */
export const CONNECTION_HELP = `Without --user or --aws-region, ROLECAST_API_KEY or ROLECAST_TOKEN (a bearer token) is sent if it is set.
Secrets are never printed or saved.`;

export function addConnectionOptions(command: Command): Command {
  return command
    .optionsGroup("The connection:")
    .option("--user <name>", "log in as this user, with the password in ROLECAST_PASSWORD", single)
    .option("--cert <file>", "log in with this client certificate (PEM)", single)
    .option("--key <file>", "its key (PEM), with any passphrase in ROLECAST_KEY_PASSPHRASE", single)
    .option("--aws-region <name>", "sign requests with AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY", single)
    .option("--ca <file>", "trust the authorities in this file (PEM) instead of the usual ones", single)
    .option("--server-name <name>", "expect this name in the cluster's certificate instead of the URL's", single)
    .option("--proxy <url>", "connect through this HTTP proxy, with any NAME:PASSWORD in ROLECAST_PROXY_LOGIN", single)
    .option("--timeout <seconds>", "how long each request may take", seconds, 30);
}

function seconds(text: string): number {
  const value = Number(text);
  if (value > 0 && value <= MAX_TIMEOUT_SECONDS) return value;
  throw new InvalidArgumentError(`Expected a number above 0 and up to ${MAX_TIMEOUT_SECONDS}.`);
}

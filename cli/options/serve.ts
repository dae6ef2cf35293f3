// The flags of `rolecast serve`. Each is also a key of its configuration file.

import { type Command, InvalidArgumentError, Option } from "commander";
import type { Address } from "../../server/internal.js";
import { addConnectionOptions, type ConnectionOptions } from "./connection.js";
import { collect, single } from "./parsers.js";
import { addPolicyOptions, type PolicyOptions } from "./policy.js";

export interface ServeOptions extends PolicyOptions, ConnectionOptions {
  readonly config?: string;
  readonly upstream?: string[];
  readonly listen: Address;
  readonly mode: "guard" | "precheck";
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly maxBody: number;
  readonly pipeline?: string[];
  readonly secretFile?: string;
  readonly refresh: number;
  readonly jwks?: string;
  readonly issuer?: string;
  readonly audience?: string;
  readonly usernameClaim?: string;
  readonly groupsClaim?: string;
  readonly htpasswd?: string;
  readonly clientCa?: string;
  readonly admin?: Address;
  readonly auditLog?: string;
  readonly workers: number;
}

const LOOPBACK = "127.0.0.1";

export function addServeOptions(command: Command): Command {
  command
    .option("--config <file>", "take any of these flags, and `policy`, from a YAML or JSON file", single)
    .option("--upstream <url>", "the cluster's address; repeat it for several nodes", collect)
    .addOption(
      new Option("--listen <host:port>", "where clients connect; port 0 picks a free one")
        .argParser(address)
        .default({ host: LOOPBACK, port: 8080 }, `${LOOPBACK}:8080`),
    )
    .addOption(
      new Option(
        "--mode <name>",
        "guard enforces the policy itself; precheck only refuses early what the cluster's own security would refuse",
      )
        .choices(["guard", "precheck"])
        .default("guard"),
    )
    .option("--tls-cert <file>", "serve HTTPS with this certificate (PEM)", single)
    .option("--tls-key <file>", "its key (PEM), with any passphrase in ROLECAST_TLS_PASSPHRASE", single)
    .option("--max-body <mebibytes>", "refuse a request body that is larger than this", wholeNumberUpTo(500), 100)
    .option("--pipeline <name>", "an ingest pipeline that callers may use; repeat it for more", collect)
    .option("--secret-file <file>", "the secrets that sign scroll ids, one on each line; the first signs", single)
    .option("--refresh <seconds>", "how often to fetch the cluster's indices and mappings", wholeNumberUpTo(3600), 5)
    .optionsGroup("Logins (at least one):")
    .option("--jwks <url|file>", "accept JWTs that these keys have signed", single)
    .option("--issuer <name>", "the `iss` that a JWT must have", single)
    .option("--audience <name>", "the `aud` that a JWT must have", single)
    .option("--username-claim <name>", "the claim that names the user; the policy's own, or else `sub`", single)
    .option("--groups-claim <name>", "the claim that lists groups; the policy's own, or else `groups`", single)
    .option("--htpasswd <file>", "accept the names and passwords in this file of bcrypt hashes", single)
    .option("--client-ca <file>", "accept client certificates that these authorities (PEM) have signed", single)
    .optionsGroup("Operations:")
    .option("--admin <host:port>", "serve /healthz, /readyz, /metrics and /v1/decide here, with no login", address)
    .option("--audit-log <file>", "append a JSON line for each check and each response; - is standard output", single)
    .option("--workers <count>", "how many processes serve clients", wholeNumberUpTo(256), 1);
  return addPolicyOptions(addConnectionOptions(command));
}

/** A port alone is on loopback. */
function address(text: string): Address {
  const [, bracketed, host, port] = /^(?:(?:\[([^\]]+)\]|([^:[\]]+)):)?(\d{1,5})$/.exec(text) ?? [];
  if (port === undefined || Number(port) > 65_535)
    throw new InvalidArgumentError("Expected PORT or HOST:PORT, such as 127.0.0.1:8080.");
  return { host: bracketed ?? host ?? LOOPBACK, port: Number(port) };
}

function wholeNumberUpTo(most: number): (text: string) => number {
  return (text) => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from 1 to ${most}.`);
  };
}

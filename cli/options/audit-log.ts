// The flags of `replay` and `tighten`.

import { type Command, InvalidArgumentError } from "commander";
import { addConnectionOptions, type ConnectionOptions } from "./connection.js";
import { single } from "./parsers.js";
import { addCatalogOption, addPolicyOptions, type PolicyOptions } from "./policy.js";

export interface AuditLogOptions extends PolicyOptions, ConnectionOptions {
  readonly since?: Date;
  readonly until?: Date;
  readonly users?: string;
  readonly from?: string;
  readonly logIndex?: string;
}

const UNIT_MILLISECONDS: Readonly<Record<string, number>> = { m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };
const DATE_AND_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?)(Z|[+-]\d\d:?\d\d)?)?$/;

export function addLogArguments(command: Command): Command {
  return command
    .argument("<policy>", "a folder or a file")
    .argument("[log...]", "audit log files, which may be gzipped, folders of them, or - for standard input");
}

export function addLogOptions(command: Command): Command {
  command
    .optionsGroup("The log:")
    .option("--since <time>", "skip earlier lines: a date or time in ISO 8601, or an age such as 30d", parseTime)
    .option("--until <time>", "skip lines from this time on", parseTime)
    .option("--users <file>", "the users' groups or backend roles, which the log does not list", single)
    .option("--from <url>", "read the log from this cluster instead of from files", single)
    .option("--log-index <pattern>", "the indices that hold the log in that cluster", single);
  return addCatalogOption(addPolicyOptions(addConnectionOptions(command)));
}

/** A time without a zone is in UTC, as it is in a log. */
function parseTime(text: string): Date {
  const [, amount, unit] = /^(\d{1,5})([mhdw])$/.exec(text) ?? [];
  if (amount !== undefined) return new Date(Date.now() - Number(amount) * UNIT_MILLISECONDS[unit]);

  const [, date = "", clock = "00:00", zone = "Z"] = DATE_AND_TIME.exec(text) ?? [];
  const time = new Date(`${date}T${clock.replace(",", ".")}${zone}`);
  // `Date` would take 30 February for 2 March.
  if (Number.isNaN(time.getTime()) || !new Date(date).toISOString().startsWith(date)) {
    throw new InvalidArgumentError("Expected a time such as 2026-12-01, 2026-12-01T08:00+01:00 or 30d.");
  }
  return time;
}

// Turns the arguments of `replay` and `tighten` into what the library takes, and runs it with a progress line.

import { AuditLogError, type LogFiles, type LogIndex, type TrafficOptions } from "../../analysis/index.js";
import { bodyOf } from "../cluster/answers.js";
import { openConnection } from "../cluster/connection.js";
import { InputError } from "../exit.js";
import type { PolicyInput } from "../input/policy.js";
import type { AuditLogOptions } from "../options/audit-log.js";
import { withProgress } from "../output/progress.js";
import { printError, yellow } from "../output/terminal.js";
import { openLogFiles } from "./log-files.js";
import { readUsersFile } from "./users-file.js";

export async function analyzeLogs<Result>(
  policy: PolicyInput,
  paths: readonly string[],
  options: AuditLogOptions,
  analyze: (logs: LogFiles | LogIndex, options: TrafficOptions) => Promise<Result>,
): Promise<Result> {
  const { since, until } = options;
  if (since && until && since >= until) throw new InputError("`--since` must be earlier than `--until`");
  const cutOff: string[] = [];
  const logs = options.from === undefined ? filesOf(paths, options, cutOff) : indexOf(options.from, paths, options);
  const users = options.users === undefined ? undefined : readUsersFile(options.users);
  try {
    return await withProgress("reading log lines", (onProgress) =>
      analyze(logs, { ...policy.compileOptions, catalog: policy.catalog, users, since, until, onProgress }),
    );
  } catch (error) {
    throw error instanceof AuditLogError ? new InputError(error.message, error.help) : error;
  } finally {
    for (const name of cutOff) printError(yellow("warning"), `: \`${name}\` is cut off, so its last lines are missing`);
  }
}

function filesOf(paths: readonly string[], options: AuditLogOptions, cutOff: string[]): LogFiles {
  const { logIndex, user, cert, key, ca } = options;
  const flags = { "--log-index": logIndex, "--user": user, "--cert": cert, "--key": key, "--ca": ca };
  const [unused] = Object.entries(flags).find(([, value]) => value !== undefined) ?? [];
  if (unused !== undefined) throw new InputError(`\`${unused}\` is for reading from a cluster, and needs \`--from\``);
  if (paths.length === 0) {
    throw new InputError("no log was given", "name log files or folders, `-` for standard input, or `--from URL`");
  }
  return openLogFiles(paths, (name) => cutOff.push(name));
}

function indexOf(url: string, paths: readonly string[], options: AuditLogOptions): LogIndex {
  const { logIndex: index } = options;
  if (paths.length > 0) throw new InputError("give either log files or `--from`, not both");
  if (!index) throw new InputError("`--from` needs `--log-index`", "for example, `--log-index 'security-auditlog-*'`");
  const connection = openConnection(url, options);
  return {
    index,
    async request(path, body) {
      const answer = await connection.ask(path, body);
      if (answer.status === 404) throw new InputError(`the cluster has no index \`${index}\``, "check `--log-index`");
      return bodyOf(answer, decodeURIComponent(path), `the \`read\` privilege on \`${index}\``);
    },
  };
}

// `rolecast replay`: what a policy would do to the requests in an audit log.

import { type Command, Option } from "commander";
import { EXIT_DONE, EXIT_NO } from "../exit.js";
import { type AuditLogOptions, addLogArguments, addLogOptions } from "../options/audit-log.js";
import { single } from "../options/parsers.js";

interface Options extends AuditLogOptions {
  readonly format: "text" | "json" | "markdown";
  readonly json?: boolean;
  readonly before?: string;
  readonly failOn: "refused" | "undecided";
}

export function addReplay(program: Command): void {
  const command = addLogArguments(program.command("replay"))
    .description("show which requests in an audit log a policy would treat differently")
    .option("--before <policy>", "the policy that produced the log, to name the roles that allowed a request", single)
    .addOption(
      new Option("--format <name>", "print the report as text, as JSON, or as Markdown for a pull request")
        .choices(["text", "json", "markdown"])
        .default("text"),
    )
    .addOption(new Option("--json", "the same as --format json").conflicts("format"))
    .addOption(
      new Option("--fail-on <what>", "exit 1 only for newly refused requests, or also for narrowed and undecided ones")
        .choices(["refused", "undecided"])
        .default("refused"),
    )
    .addHelpText(
      "after",
      `
Exit status: 0 nothing is newly refused, 1 something is, 2 bad input.

Examples:
  rolecast replay policy/ /var/log/elasticsearch/
  rolecast replay policy/ audit.json.gz --before deployed/ --since 30d --format markdown
  rolecast replay policy/ --from https://localhost:9200 --log-index 'security-auditlog-*' --user auditor`,
    )
    .action(run);
  addLogOptions(command);
}

async function run(path: string, logPaths: string[], options: Options): Promise<void> {
  const { replay } = await import("../../analysis/index.js");
  const { analyzeLogs } = await import("../audit-log/input.js");
  const { readPolicyInput } = await import("../input/policy.js");
  const { printReplay } = await import("../output/traffic/replay.js");

  const policy = await readPolicyInput(path, options);
  const old = options.before === undefined ? undefined : await readPolicyInput(options.before, options);
  const catalog = policy.catalog ?? old?.catalog;
  const result = await analyzeLogs({ ...policy, catalog }, logPaths, options, (logs, shared) =>
    replay(policy.files, logs, { ...shared, before: old?.files }),
  );
  const isUncertain = result.narrowed.length + result.undecided.length > 0 || result.log.granted === 0;
  const fails = result.newly_refused.length > 0 || (options.failOn === "undecided" && isUncertain);
  process.exitCode = fails ? EXIT_NO : EXIT_DONE;
  printReplay(result, options.json ? "json" : options.format);
}

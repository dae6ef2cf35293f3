// `rolecast tighten`: a copy of a policy in which each role keeps only what an audit log shows was used.

import { type Command, Option } from "commander";
import { InputError } from "../exit.js";
import { type AuditLogOptions, addLogArguments, addLogOptions } from "../options/audit-log.js";
import { collect, single } from "../options/parsers.js";

interface Options extends AuditLogOptions {
  readonly output: string;
  readonly overwrite?: boolean;
  readonly role?: string[];
  readonly newRole?: string;
  readonly login?: string;
  readonly ignoreHasPrivileges?: boolean;
  readonly json?: boolean;
}

export function addTighten(program: Command): void {
  const command = addLogArguments(program.command("tighten"))
    .description("write a copy of a policy whose roles keep only what an audit log shows was used")
    .requiredOption("-o, --output <folder>", "where to write the copy; a failure leaves the folder as it was", single)
    .option("--overwrite", "replace files in that folder that differ from the new copy")
    .option("--role <name>", "change only this role; may be repeated", collect)
    .addOption(
      new Option("--new-role <name>", "change no role, but add this one with what the user in --user did")
        .argParser(single)
        .conflicts("role"),
    )
    .option("--login <name>", "with --new-role and --from, log in to the cluster as this user", single)
    .option("--ignore-has-privileges", "also tighten the roles of users who call _has_privileges")
    .option("--json", "print the changes as JSON")
    .addHelpText(
      "after",
      `
The copy never grants more than the original. Anything that is used less often than the log's period looks unused.
Exit status: 0 written, 2 bad input.

Examples:
  rolecast tighten policy/ /var/log/elasticsearch/ -o tightened/
  rolecast tighten policy/ audit.json.gz --role shipper -o tightened/
  rolecast tighten policy/ audit.json.gz --user checkout_app --new-role checkout -o tightened/`,
    )
    .action(run);
  addLogOptions(command);
}

async function run(path: string, logPaths: string[], options: Options): Promise<void> {
  const { tighten } = await import("../../analysis/index.js");
  const { analyzeLogs } = await import("../audit-log/input.js");
  const { PolicyCopy } = await import("../audit-log/policy-copy.js");
  const { readPolicyInput } = await import("../input/policy.js");
  const { printTightened } = await import("../output/traffic/tighten.js");

  const { newRole, login } = usersOf(options);
  const policy = await readPolicyInput(path, options);
  const copy = new PolicyCopy(policy, options.output);
  const result = await analyzeLogs(policy, logPaths, { ...options, user: login }, (logs, shared) => {
    const { role: roles, ignoreHasPrivileges } = options;
    return tighten(copy.files, logs, { ...shared, roles, newRole, ignoreHasPrivileges });
  });
  copy.write(result.files, options.overwrite === true);
  printTightened(result, options.output, options.json === true);
}

/** `--user` is the login, as for `pull`, unless it names the user of a new role. */
function usersOf({ user, newRole: role, login, from }: Options): {
  newRole?: { user: string; role: string };
  login?: string;
} {
  if (login !== undefined && from === undefined) throw new InputError("`--login` needs `--from`");
  if (role !== undefined) {
    if (user === undefined) throw new InputError("`--new-role` needs `--user`, the user whose requests it must allow");
    return { newRole: { user, role }, login };
  }
  if (user !== undefined && (from === undefined || login !== undefined)) {
    throw new InputError("`--user` needs `--new-role`", "to tighten existing roles, name them with `--role`");
  }
  return { login: login ?? user };
}

// Derives least privilege from an audit log: a copy of a policy in which each role keeps only what the traffic used.

import type { PolicyFiles } from "../../compiler/index.js";
import { didYouMean, type Model, type Role, readPolicy } from "../../compiler/internal.js";
import { AuditLogError } from "../audit-log/error.js";
import { HOW_TO_LOG } from "../audit-log/index.js";
import type { LogFiles, LoggedCheck, LogIndex } from "../audit-log/types.js";
import { ANY_ACTION, EMPTY_ROLE, FULL_GRANT } from "../model/probe.js";
import { notesOn } from "../replay/notes.js";
import { readTraffic, type Traffic } from "../replay/traffic.js";
import { quoteList } from "../words.js";
import { tightenRoles } from "./existing-roles.js";
import { buildRole, notesOnNewRole } from "./new-role.js";
import { notesOnTraffic } from "./notes.js";
import type { TightenOptions, TightenResult } from "./types.js";
import { Verifier } from "./verify.js";

const HAS_PRIVILEGES = "cluster:admin/xpack/security/user/has_privileges";
/** Such an account has fixed privileges, and no role. */
const SERVICE_ACCOUNT = /^elastic\//;

/** Stands for the roles of an administrator who is not in the policy. */
const ADMINISTRATOR: Role = {
  ...EMPTY_ROLE,
  name: "administrator",
  cluster: [{ privilege: ANY_ACTION }],
  indices: [{ ...FULL_GRANT, coversRestricted: false }, FULL_GRANT],
};

/** Makes a copy of a policy in which each role keeps only what a log shows was used. It never widens access. Throws
 * `PolicyError` as `compile` does, and `AuditLogError` for a log that cannot be used.
 * @example (await tighten(files, { "audit.json": createReadStream("audit.json") })).files["roles.yml"] */
export async function tighten(
  files: PolicyFiles,
  logs: LogFiles | LogIndex,
  options: TightenOptions = {},
): Promise<TightenResult> {
  const { model, warnings, files: reports } = readPolicy(files, options);
  const { newRole } = options;
  const selected = selectRoles(model, options);
  const traffic = await readTraffic(model, logs, options);
  const checks = grantedChecks(traffic, newRole?.user);

  const unknownRoles = newRole ? [ADMINISTRATOR] : model.roles;
  const rolesOf = (check: LoggedCheck): readonly Role[] => heldRoles(traffic, check) ?? unknownRoles;
  const verifier = new Verifier(traffic, checks, options.users);
  const job = { traffic, checks, rolesOf, hasCatalog: options.catalog != null, verifier, options };
  const source = { files, reports, dialect: model.dialect };
  const probes = options.ignoreHasPrivileges ? [] : checks.filter(({ action }) => action === HAS_PRIVILEGES);
  const frozen = new Map(probes.flatMap((check) => rolesOf(check).map((role) => [role, probedBy(check)] as const)));

  const result = newRole ? buildRole(job, source, newRole.role) : tightenRoles(job, source, selected, frozen);
  const notes = [
    ...notesOnTraffic(job, [...result.changes, ...result.proposals]),
    ...(newRole ? [...notesOnNewRole(job), ...probes.slice(0, 1).map(probedBy)] : []),
    ...notesOn(traffic, options),
  ];
  return { ...result, log: traffic.log.summary, notes, warnings };
}

function selectRoles(model: Model, { roles: names, newRole }: TightenOptions): Role[] {
  const own = model.roles.filter(({ builtIn }) => !builtIn);
  if (newRole && names) throw new TypeError("give either `roles` or `newRole`, not both");
  if (model.roles.some(({ name }) => name === newRole?.role)) {
    throw new AuditLogError(
      `the policy already has a role \`${newRole?.role}\``,
      "choose another name for the new role",
    );
  }
  const ownNames = own.map(({ name }) => name);
  const wrong = names?.find((name) => !ownNames.includes(name));
  if (wrong !== undefined) {
    throw model.roles.some(({ name }) => name === wrong)
      ? new AuditLogError(`the role \`${wrong}\` is built in`, "build a new role for its users instead")
      : new AuditLogError(`the policy has no role \`${wrong}\``, didYouMean(wrong, ownNames));
  }
  return own.filter(({ name }) => names?.includes(name) ?? true);
}

function grantedChecks({ log }: Traffic, onlyUser: string | undefined): LoggedCheck[] {
  const granted = log.checks.filter(
    ({ isGranted, user, roles }) => isGranted && (roles || !SERVICE_ACCOUNT.test(user)),
  );
  if (granted.length === 0) {
    throw new AuditLogError(
      "the log records no grants, so every role would look unused",
      HOW_TO_LOG[log.checks[0].format],
    );
  }
  const chosen = granted.filter(({ user }) => user === (onlyUser ?? user));
  if (chosen.length > 0) return chosen;
  const help = `it has grants to ${quoteList(granted.map(({ user }) => user))}`;
  throw new AuditLogError(`the log records no grants to \`${onlyUser}\``, help);
}

/** Undefined if they are unknown. A list of users may disagree with the log, and then both count. */
function heldRoles({ policy }: Traffic, check: LoggedCheck): Role[] | undefined {
  const { isKnown, roles } = policy.callerOf(check);
  return isKnown ? [...new Set([...roles, ...policy.rolesNamed(check.roles ?? [])])] : undefined;
}

function probedBy({ user }: LoggedCheck): string {
  return `\`${user}\` calls \`_has_privileges\`, and the log does not show which privileges it asks about`;
}

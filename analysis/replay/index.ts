// Decides every check of an audit log under a policy, and reports where the result differs from the log.

import type { PolicyFiles } from "../../compiler/index.js";
import { listIn, readPolicy } from "../../compiler/internal.js";
import { HOW_TO_LOG } from "../audit-log/index.js";
import type { LogFiles, LoggedCheck, LogIndex } from "../audit-log/types.js";
import { byRequests, groupChecks, type JudgedCheck } from "./groups.js";
import { Judge, type Outcome } from "./judge.js";
import { NamedIndices } from "./named-indices.js";
import { notesOn } from "./notes.js";
import { UNDECIDED_MESSAGES, type UndecidedReason } from "./reasons.js";
import { readTraffic, type Traffic } from "./traffic.js";
import { TrafficPolicy } from "./traffic-policy.js";
import type { ReplayOptions, ReplayResult, UndecidedGroup } from "./types.js";

/** Finds the logged requests that a policy would treat differently. Throws `PolicyError` as `compile` does, and
 * `AuditLogError` for a log that cannot be used.
 * @example (await replay(files, { "audit.json": createReadStream("audit.json") })).newly_refused */
export async function replay(
  files: PolicyFiles,
  logs: LogFiles | LogIndex,
  options: ReplayOptions = {},
): Promise<ReplayResult> {
  const { model, warnings } = readPolicy(files, options);
  const oldModel = options.before && readPolicy(options.before, options).model;
  const traffic = await readTraffic(model, logs, options);
  const oldPolicy = oldModel && new TrafficPolicy(oldModel, traffic.indices.body, options.users);

  const judge = new Judge(traffic);
  const named = new NamedIndices(traffic.log);
  const changed = new Map<Outcome["result"], JudgedCheck[]>();
  const byReason = new Map<UndecidedReason, JudgedCheck[]>();
  for (const check of traffic.log.checks) {
    let outcome = judge.outcomeOf(check);
    if (outcome.reason === "refused-or-narrowed" && (await named.includesOneOf(check, outcome.refusedIndices ?? []))) {
      outcome = { ...outcome, result: "refused", reason: undefined };
    }
    if (outcome.result === (check.isGranted ? "allowed" : "refused")) continue;
    const list = outcome.reason ? listIn(byReason, outcome.reason) : listIn(changed, outcome.result);
    list.push({ check, outcome, allowedBy: rolesThatAllowed(check, outcome, traffic, oldPolicy) });
  }

  const undecided: UndecidedGroup[] = [];
  for (const reason of [...byReason.keys()].sort()) {
    const groups = await groupChecks(traffic, listIn(byReason, reason));
    for (const group of groups) undecided.push({ ...group, reason, message: UNDECIDED_MESSAGES[reason] });
  }
  return {
    newly_refused: await groupChecks(traffic, listIn(changed, "refused")),
    narrowed: await groupChecks(traffic, listIn(changed, "narrowed")),
    newly_allowed: await groupChecks(traffic, listIn(changed, "allowed")),
    undecided: undecided.sort(byRequests),
    log: traffic.log.summary,
    notes: [...notesOnCoverage(traffic, options), ...notesOn(traffic, options)],
    warnings,
  };
}

function rolesThatAllowed(
  check: LoggedCheck,
  { reason, refusedIndices }: Outcome,
  { requirements }: Traffic,
  oldPolicy: TrafficPolicy | undefined,
): readonly string[] {
  if (!check.isGranted || check.usesApiKey || reason === "error" || reason === "unknown-roles") return [];
  if (oldPolicy === undefined) return check.roles?.length === 1 ? check.roles : [];
  const requirement = requirements.of(check);
  const names = refusedIndices?.length ? refusedIndices : requirement.names;
  return oldPolicy.rolesMeeting(oldPolicy.callerOf(check), { ...requirement, names });
}

function notesOnCoverage({ log, policy }: Traffic, { users }: ReplayOptions): string[] {
  if (log.summary.granted === 0) {
    return [`the log records no grants, so nothing can be found newly refused; ${HOW_TO_LOG[log.checks[0].format]}`];
  }
  const ignoresMappings = users == null && policy.model.mappings.length > 0 && log.checks.some(({ roles }) => roles);
  return ignoresMappings
    ? ["users keep the roles that the log lists; give a list of users to replay the role mappings too"]
    : [];
}

// Checks `replay` and `tighten` against what a real server does with the same traffic under each policy.

import { isDeepStrictEqual } from "node:util";
import { diff, replay, tighten } from "rolecast/analysis";
import { compareFromIndex } from "./from-index.js";
import { ADMINISTRATOR, hospitalScenario } from "./hospital.js";
import { recordedScenario, type Scenario, saveRecording } from "./scenario.js";
import { effectsOf, scoreReplay, withoutUrls } from "./score.js";
import { type Run, runTraffic } from "./send.js";
import { clearData } from "./stage.js";

const REQUIRED_SHARE = 0.97;
const NEW_ROLE = "portal_app";

/** The server must be empty, and `server.auditLog` must be the path of its audit log. */
export async function proveAuditLogs(server, report): Promise<void> {
  const recorded = recordedScenario(server.dialect);
  const recordedRun = await runTraffic(server, recorded.setup, recorded.policy, recorded.requests);
  for (const { id, status_before: status } of recorded.requests) {
    const actual = recordedRun.outcomes.get(id)?.status;
    if (actual === status) report.count("recording: the same status as was recorded");
    else report.fail(`recording: ${id} got ${actual}, not ${status}`);
  }
  await proveTighten(server, "recording", recorded, recordedRun, report);

  if (server.dialect === "elasticsearch") await logUrls(server);
  const hospital = hospitalScenario(server.dialect);
  const run = await runTraffic(server, hospital.setup, hospital.policy, hospital.requests);
  const afterRun = await runTraffic(server, hospital.setup, hospital.after, hospital.requests);
  if (process.env.RECORD) saveRecording(server.dialect, run, effectsOf(run, afterRun));
  await proveReplay(hospital, run, afterRun, report);
  await proveTighten(server, "hospital", hospital, run, report);
  await proveNewRole(server, hospital, run, report);

  await clearData(server);
  await compareFromIndex(server, withoutUrls(run.log), [hospital.policy, hospital.after], report);
  await compareFromIndex(server, recordedRun.log, [recorded.policy, recorded.after], report);
}

/** With the events that docs/guides/tighten-a-role.md recommends. */
function logUrls(server): Promise<unknown> {
  const events = ["access_granted", "access_denied", "run_as_granted", "run_as_denied", "authentication_success"];
  const persistent = { "xpack.security.audit.logfile.events.include": events };
  return server.admin("PUT", "/_cluster/settings", { persistent });
}

async function proveReplay(scenario: Scenario, before: Run, after: Run, report): Promise<void> {
  const logs = { "audit.json": before.log };
  const same = await replay(scenario.policy, logs, { catalog: before.catalog });
  const changes = [...same.newly_refused, ...same.narrowed, ...same.newly_allowed];
  if (changes.length > 0) report.fail("replay: the log's own policy changes something", JSON.stringify(changes));

  const result = await replay(scenario.after, logs, { catalog: before.catalog });
  const score = scoreReplay(result, effectsOf(before, after));
  for (const [what, ids] of Object.entries(score)) for (const _ of ids) report.count(`replay: requests ${what}`);
  const share = score.found.length / (score.found.length + score.undecided.length + score.missed.length);
  if (!(share >= REQUIRED_SHARE)) report.fail(`replay: found only ${share} of the newly refused requests`);
  if (score.falseAlarms.length > 0) report.fail("replay: reported unchanged requests", score.falseAlarms);
  if (score.allowedButMissed.length > 0) report.fail("replay: missed newly allowed requests", score.allowedButMissed);
}

async function proveTighten(
  server,
  title: string,
  { setup, policy, requests }: Scenario,
  before: Run,
  report,
): Promise<void> {
  const options = { catalog: before.catalog };
  const { files, changes } = await tighten(policy, { "audit.json": before.log }, options);
  const { verdict } = diff(policy, files, { catalog: before.catalog });
  if (verdict !== "narrows") report.fail(`${title}: the tightened policy's diff is \`${verdict}\``);
  for (const { status } of changes) report.count(`${title}: roles ${status}`);

  const after = await runTraffic(server, setup, files as Record<string, string>, requests);
  compareOutcomes(`${title}: tightened`, before, after, report);
}

async function proveNewRole(server, { setup, policy, requests }: Scenario, before: Run, report): Promise<void> {
  const options = { catalog: before.catalog, newRole: { user: ADMINISTRATOR, role: NEW_ROLE } };
  const { files } = await tighten(policy, { "audit.json": before.log }, options);
  const users = { ...setup.users, [ADMINISTRATOR]: { roles: [NEW_ROLE] } };
  const unused = [
    { id: "deleting an index", user: ADMINISTRATOR, method: "DELETE", path: "/patients" },
    { id: "reading another index", user: ADMINISTRATOR, method: "GET", path: "/trials/_search" },
  ];
  const after = await runTraffic(server, { ...setup, users }, files as Record<string, string>, [
    ...requests,
    ...unused,
  ]);
  compareOutcomes("hospital: with a new role for the administrator", before, after, report);
  for (const { id } of unused) {
    if (after.outcomes.get(id)?.isRefused) report.count("hospital: the new role refuses what was not used");
    else report.fail(`the new role still allows ${id}`);
  }
}

function compareOutcomes(title: string, before: Run, after: Run, report): void {
  for (const [id, old] of before.outcomes) {
    const now = after.outcomes.get(id);
    if (isDeepStrictEqual(old, now)) report.count(`${title}, the same status and hits`);
    else report.fail(`${title}, ${id} differs`, JSON.stringify(old), JSON.stringify(now));
  }
}

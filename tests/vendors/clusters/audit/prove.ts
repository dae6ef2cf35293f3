// Checks `replay` and `tighten` against what a real server does with the same traffic under each policy.

import { isDeepStrictEqual } from "node:util";
import { diff, replay, tighten } from "rolecast/analysis";
import { compareFromIndex } from "./from-index.js";
import { ADMINISTRATOR, hospitalScenario } from "./hospital.js";
import { recordedScenario, type Scenario } from "./scenario.js";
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
    else report.fault(`recording: ${id} got ${actual}, not ${status}`);
  }
  await proveTighten(server, "recording", recorded, recordedRun, report);

  const hospital = hospitalScenario(server.dialect);
  const run = await runTraffic(server, hospital.setup, hospital.policy, hospital.requests);
  await proveReplay(server, hospital, run, report);
  await proveTighten(server, "hospital", hospital, run, report);
  await proveNewRole(server, hospital, run, report);

  await clearData(server);
  await compareFromIndex(server, run.log, [hospital.policy, hospital.after], report);
  await compareFromIndex(server, recordedRun.log, [recorded.policy, recorded.after], report);
}

async function proveReplay(server, scenario: Scenario, before: Run, report): Promise<void> {
  const { setup, policy, after: newPolicy, requests } = scenario;
  const logs = { "audit.json": before.log };
  const same = await replay(policy, logs, { catalog: before.catalog });
  const changes = [...same.newly_refused, ...same.narrowed, ...same.newly_allowed];
  if (changes.length > 0) report.fault("replay: the log's own policy changes something", JSON.stringify(changes));

  const after = await runTraffic(server, setup, newPolicy, requests);
  const result = await replay(newPolicy, logs, { catalog: before.catalog });
  const [refused, undecided, allowed] = [result.newly_refused, result.undecided, result.newly_allowed].map(
    (groups) => new Set(groups.flatMap(({ ids }) => ids)),
  );
  const counts = { newlyRefused: 0, found: 0 };
  for (const [id, old] of before.outcomes) {
    const now = after.outcomes.get(id);
    if (now?.isRefused && !old.isRefused) {
      counts.newlyRefused++;
      if (refused.has(id) || undecided.has(id)) counts.found++;
      report.count(
        `replay: newly refused, and ${refused.has(id) ? "reported so" : undecided.has(id) ? "undecided" : "missed"}`,
      );
    } else if (old.isRefused && !now?.isRefused) {
      if (allowed.has(id)) report.count("replay: newly allowed, and reported so");
      else report.fault(`replay: missed that ${id} is newly allowed`);
    } else if (isDeepStrictEqual(old, now) && (refused.has(id) || allowed.has(id))) {
      report.fault(`replay: reported ${id}, which is unchanged`);
    }
  }
  if (!(counts.found >= REQUIRED_SHARE * counts.newlyRefused && counts.newlyRefused > 0)) {
    report.fault(`replay: found ${counts.found} of ${counts.newlyRefused} newly refused requests`);
  }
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
  if (verdict !== "narrows") report.fault(`${title}: the tightened policy's diff is \`${verdict}\``);
  for (const { status } of changes) report.count(`${title}: roles ${status}`);

  const after = await runTraffic(server, setup, files as Record<string, string>, requests);
  compareOutcomes(`${title}: tightened`, before, after, report);
}

async function proveNewRole(server, { setup, policy, requests }: Scenario, before: Run, report): Promise<void> {
  const options = { catalog: before.catalog, newRole: { user: ADMINISTRATOR, role: NEW_ROLE } };
  const { files } = await tighten(policy, { "audit.json": before.log }, options);
  const users = { ...setup.users, [ADMINISTRATOR]: { roles: [NEW_ROLE] } };
  const forbidden = { id: "forbidden", user: ADMINISTRATOR, method: "DELETE", path: "/patients" };
  const after = await runTraffic(server, { ...setup, users }, files as Record<string, string>, [
    ...requests,
    forbidden,
  ]);
  compareOutcomes("hospital: with a new role for the administrator", before, after, report);
  if (!after.outcomes.get(forbidden.id)?.isRefused) report.fault("the new role may still delete an index");
}

function compareOutcomes(title: string, before: Run, after: Run, report): void {
  for (const [id, old] of before.outcomes) {
    const now = after.outcomes.get(id);
    if (isDeepStrictEqual(old, now)) report.count(`${title}, the same status and hits`);
    else report.fault(`${title}, ${id} differs`, JSON.stringify(old), JSON.stringify(now));
  }
}

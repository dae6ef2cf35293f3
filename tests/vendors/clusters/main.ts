// `npm run test:clusters [-- SERVER... SUITE...]` tests the gateway against real servers, one at a time. See README.md.

import { compareRelease, RUNS } from "../releases/live.js";
import { proveAuditLogs } from "./audit/prove.js";
import { connect } from "./http.js";
import { Report } from "./report.js";
import { SUITES } from "./suites.js";
import { withServer } from "./with-server.js";

const SERVERS = ["elasticsearch", "opensearch"];

/** `audit` needs an empty server of its own, and `releases` starts older ones. */
const SUITE_NAMES = [...Object.keys(SUITES), "audit", "releases"];

const asked = process.argv.slice(2);
const choices = [...SERVERS, ...SUITE_NAMES];
if (asked.some((word) => !choices.includes(word))) {
  console.error(`usage: npm run test:clusters -- [${SERVERS.join("|")}] [${SUITE_NAMES.join("|")}]`);
  process.exit(2);
}

const suites = chosen(SUITE_NAMES).filter((name) => name in SUITES);
const { CLUSTER_URL, CLUSTER_AUDIT_LOG } = process.env;
for (const dialect of chosen(SERVERS)) {
  if (CLUSTER_URL) {
    const server = connect(dialect, CLUSTER_URL, CLUSTER_AUDIT_LOG);
    await (asked.includes("audit") ? runAudit(server) : runSuites(server));
    continue;
  }
  if (suites.length > 0) await withServer(dialect, { AUDIT: "1" }, runSuites);
  if (chosen(SUITE_NAMES).includes("audit")) await withServer(dialect, { AUDIT: "1" }, runAudit);
  if (!chosen(SUITE_NAMES).includes("releases")) continue;
  for (const run of RUNS.filter((each) => each.dialect === dialect)) {
    if (!(await compareRelease(run))) process.exitCode = 1;
  }
}

function chosen(names) {
  return names.some((name) => asked.includes(name)) ? names.filter((name) => asked.includes(name)) : names;
}

async function runSuites(server) {
  for (const name of suites) {
    await SUITES[name](server, (report, detail = "") => show(report, `${server.dialect}: ${name} ${detail}`));
  }
}

async function runAudit(server) {
  const report = new Report();
  await proveAuditLogs(server, report);
  show(report, `${server.dialect}: audit`);
}

function show(report, title) {
  report.print(title);
  if (report.failures.length > 0) process.exitCode = 1;
}

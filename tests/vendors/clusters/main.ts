// `npm run test:clusters [-- elasticsearch|opensearch]`: holds the gateway, `pull` and the `expression` question against
// real servers, one at a time. See README.md.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { checkRoutes } from "./check-routes.js";
import { compareExpressions } from "./compare-expressions.js";
import { compareRequests } from "./compare-requests.js";
import { checkPullRefusal, pulledPolicy } from "./gateways.js";
import { connect } from "./http.js";
import { createIndices } from "./indices.js";
import { putPolicy, putSettings } from "./policies.js";
import { READS } from "./reads.js";
import { Report } from "./report.js";
import { useClients } from "./use-clients.js";
import { WRITES } from "./writes.js";

const NODE = fileURLToPath(new URL("../reference/node", import.meta.url));
const SERVERS = ["elasticsearch", "opensearch"];
const NARROWING = [
  { do_not_fail_on_forbidden: true },
  { do_not_fail_on_forbidden: true, do_not_fail_on_forbidden_empty: true },
];

const asked = process.argv.slice(2);
if (asked.some((name) => !SERVERS.includes(name))) {
  console.error(`usage: npm run test:clusters -- [${SERVERS.join("|")}]`);
  process.exit(2);
}

for (const dialect of asked.length > 0 ? asked : SERVERS) {
  const stop = () => execFileSync(NODE, [dialect, "stop"], { stdio: "inherit" });
  const interrupt = () => {
    stop();
    process.exit(2);
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  const url = execFileSync(NODE, [dialect, "start", "0"], { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  try {
    await testServer(connect(dialect, url.trim()));
  } finally {
    stop();
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}

async function testServer(server) {
  await createIndices(server.admin);
  await putPolicy(server);
  await round(server.dialect, server, async (policy, report) => {
    checkRoutes(server, report);
    checkPullRefusal(server, report);
    await useClients(server, policy, report);
    await compareRequests(server, policy, WRITES, report);
  });
  for (const settings of server.dialect === "opensearch" ? NARROWING : []) {
    await putSettings(server, settings);
    await round(`opensearch with ${Object.keys(settings).at(-1)}`, server);
  }
}

async function round(title, server, more = undefined) {
  const report = new Report();
  const policy = pulledPolicy(server);
  await compareExpressions(server, policy, report);
  await compareRequests(server, policy, READS, report);
  await more?.(policy, report);
  report.print(title);
  if (report.faults.length > 0) process.exitCode = 1;
}

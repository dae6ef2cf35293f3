// The suites of the cluster tests, in the order in which they run. Each gets a server, and `show(report, detail)`.

import { checkActions } from "./check-actions.js";
import { checkRoutes } from "./check-routes.js";
import { countClientCalls } from "./client-calls.js";
import { compareExpressions } from "./compare-expressions.js";
import { compareRequests } from "./compare-requests.js";
import { checkPullRefusal, pulledPolicy } from "./gateways.js";
import { createIndices } from "./indices.js";
import { testLeaks, testRemovedFixes, testRestrictions } from "./leaks/index.js";
import { putPolicy, putSettings } from "./policies.js";
import { READS } from "./reads.js";
import { Report } from "./report.js";
import { causeFailures } from "./serve/failures.js";
import { useTools } from "./serve/tools.js";
import { useClients } from "./use-clients.js";
import { WRITES } from "./writes.js";

const NARROWING = ["do_not_fail_on_forbidden", "do_not_fail_on_forbidden_empty"];

export const SUITES = {
  async routes(server, show) {
    const report = await prepared(server);
    checkRoutes(server, report);
    await checkActions(server, report);
    show(report);
  },

  async clients(server, show) {
    const report = await prepared(server);
    checkPullRefusal(server, report);
    await useClients(server, pulledPolicy(server), report);
    await countClientCalls(server, pulledPolicy, report);
    show(report);
  },

  async requests(server, show) {
    show(await compare(server, [...READS, ...WRITES], await prepared(server)));
    if (server.dialect !== "opensearch") return;
    for (const setting of NARROWING) {
      await putSettings(server, { [setting]: true });
      show(await compare(server, READS, new Report()), `with ${setting}`);
    }
    await putSettings(server, Object.fromEntries(NARROWING.map((setting) => [setting, false])));
  },

  // These come last, because they leave indices behind that the other suites' wildcards would match.
  restrictions: testRestrictions,
  leaks: testLeaks,
  "removed-fixes": testRemovedFixes,

  async serve(server, show) {
    show(await useTools(server, new Report()));
  },

  // This one restarts the server.
  async failures(server, show) {
    show(await causeFailures(server, new Report()));
  },
};

/** Puts in the indices and the users unless an earlier suite has, and gives an empty report. */
async function prepared(server) {
  if ((await server.admin("GET", "/payroll")).error) {
    await createIndices(server.admin);
    await putPolicy(server);
  }
  return new Report();
}

async function compare(server, requests, report) {
  const policy = pulledPolicy(server);
  await compareExpressions(server, policy, report);
  await compareRequests(server, policy, requests, report);
  return report;
}

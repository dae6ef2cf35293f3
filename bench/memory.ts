// `npm run bench -- memory`: four million decisions, each for a user, an action and a name never seen before.

import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { table } from "./measure.js";
import { groupsOf, workload } from "./workload.js";

const STEPS = 4;
const DECISIONS_PER_STEP = 1_000_000;

const { files, requests } = workload("opensearch", 1000);
const policy = loadPolicy(compile(files).bytecode);

const rows: number[][] = [];
for (let step = 1, count = 0; step <= STEPS; step++) {
  for (; count < step * DECISIONS_PER_STEP; count++) {
    const backend_roles = [...groupsOf(requests[count % requests.length].user), `cn=group${count}`];
    const user = { username: `user${count}`, backend_roles, roles: ["own_index"] };
    const isOwn = count % 2 === 0;
    const { allowed } = policy.decide({
      user,
      action: `indices:data/read/${count}`,
      indices: [`user${isOwn ? count : count + 1}`],
    });
    if (allowed !== isOwn) throw new Error(`decision ${count} is wrong`);
  }
  globalThis.gc?.();
  const { rss, heapUsed } = process.memoryUsage();
  rows.push([count, rss / 2 ** 20, heapUsed / 2 ** 20]);
}
console.log(table([["Decisions", "Resident, MB", "Heap, MB"], ...rows]));

// Compares rolecast with a running server of each older release. See README.md.

import { parseArgs } from "node:util";
import { compareRelease, RUNS } from "./live.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seed: { type: "string", default: "1" }, record: { type: "boolean" } },
});
const runs = RUNS.filter(({ name }) => positionals.length === 0 || positionals.some((start) => name.startsWith(start)));
if (runs.length === 0 || !/^\d+$/.test(values.seed)) {
  console.error(`usage: main.ts [--seed N] [--record] [${RUNS.map(({ name }) => name).join("|")}]`);
  process.exit(2);
}

for (const run of runs) {
  if (!(await compareRelease(run, { seed: Number(values.seed), record: values.record }))) process.exitCode = 1;
}

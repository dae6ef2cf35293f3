// Reloads a policy 10,000 times, as a server would, and prints the highest resident memory of each 1,000 in MiB.
// It never asks for a garbage collection: the host must get there by itself.

import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
// By path: this folder has a package.json of its own, so Node does not know the name `rolecast` here.
import { loadPolicy } from "../../../dist/bindings/index.js";

const bytecode = readFileSync(0);
const peaks = Array(10).fill(0);
for (let round = 0; round < 10_000; round++) {
  const { roles } = loadPolicy(bytecode).subject({ username: "ann", roles: ["reader"] });
  if (roles.length === 0) throw new Error(`policy ${round} does not answer`);
  const step = Math.floor(round / 1000);
  peaks[step] = Math.max(peaks[step], Math.round(process.memoryUsage.rss() / 2 ** 20));
  await setImmediate();
}
console.log(JSON.stringify(peaks));

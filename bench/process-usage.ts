// Measures a whole Node process.

import { spawnSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";

export interface Usage {
  seconds: number;
  cpuSeconds: number;
  mebibytes: number;
}

const REPORT_USAGE = 'process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())));';

/** Standard output goes to the file `output`. Throws unless the process exits with `expectedStatus`. */
export function measureProcess(args: readonly string[], output: string, expectedStatus = 0): Usage {
  const descriptor = openSync(output, "w");
  const start = performance.now();
  const preload = `data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`;
  const { status, stderr } = spawnSync(process.execPath, ["--import", preload, ...args], {
    stdio: ["ignore", descriptor, "pipe"],
    encoding: "utf8",
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(descriptor);
  if (status !== expectedStatus) throw new Error(stderr);
  const usage: NodeJS.ResourceUsage = JSON.parse(stderr.trimEnd().split("\n").at(-1) ?? "");
  return { seconds, cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6, mebibytes: usage.maxRSS / 1024 };
}

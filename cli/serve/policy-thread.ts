// Watches the policy's files for `serve`, and compiles each new version. It reads them rather than waiting for events,
// which a replaced symbolic link, as in a Kubernetes ConfigMap, does not give.

import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";
import { reportFailure } from "../failure.js";
import type { WatchTask } from "./policy-source.js";
import { compileVersion, currentFingerprint, type PolicyVersion } from "./policy-version.js";

const POLL_MS = 400;
/** A half-written role may grant more than the whole one, so a version must stay the same for this long. */
const SETTLE_MS = 250;
/** In a very large folder, reading may take at most a fifth of the time. */
const REST_FACTOR = 4;

const { path, options, first }: WatchTask = workerData;

/** Resolves once the files differ from this version, and have stopped changing. Gives their fingerprint. */
async function nextChange(version: PolicyVersion): Promise<string> {
  for (let previous = version.fingerprint; ; ) {
    const start = performance.now();
    const seen = await currentFingerprint(path, options, version);
    const isChanged = seen !== version.fingerprint;
    if (isChanged && seen === previous) return seen;
    previous = seen;
    await sleep(isChanged ? SETTLE_MS : Math.max(POLL_MS, REST_FACTOR * (performance.now() - start)));
  }
}

for (let version = first; ; ) {
  const settled = await nextChange(version);
  const next = await compileVersion(path, options);
  // What was compiled is dropped if the files were written to again meanwhile.
  if ((await currentFingerprint(path, options, version)) !== settled) continue;
  version = next;
  if ("error" in next) await reportFailure(next.error);
  parentPort?.postMessage("error" in next ? undefined : next.bytecode);
}

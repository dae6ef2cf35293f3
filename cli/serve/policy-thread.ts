// Watches the policy's files for `serve`, and compiles each new version. It reads them rather than waiting for events,
// which a replaced symbolic link, as in a Kubernetes ConfigMap, does not give.

import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";
import { reportFailure } from "../failure.js";
import { openPolicy } from "../input/policy.js";
import { fingerprintOf, type WatchTask } from "./policy-source.js";

const POLL_MS = 400;
/** A half-written role may grant more than the whole one, so a version must stay the same for this long. */
const SETTLE_MS = 250;
/** In a very large folder, reading may take at most a fifth of the time. */
const REST_FACTOR = 4;

const { path, options, fingerprint }: WatchTask = workerData;

async function compile(): Promise<Uint8Array | undefined> {
  try {
    return (await openPolicy(path, options)).bytecode;
  } catch (error) {
    await reportFailure(error);
    return undefined;
  }
}

for (let inUse = fingerprint; ; ) {
  const start = performance.now();
  const seen = await fingerprintOf(path, options);
  const readMs = performance.now() - start;
  if (seen === inUse) {
    await sleep(Math.max(POLL_MS, REST_FACTOR * readMs));
    continue;
  }
  await sleep(SETTLE_MS);
  if ((await fingerprintOf(path, options)) !== seen) continue;
  const bytecode = await compile();
  if ((await fingerprintOf(path, options)) !== seen) continue;
  inUse = seen;
  parentPort?.postMessage(bytecode);
}

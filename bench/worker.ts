// `npm run bench -- worker`: what a policy takes of a Worker's limits. Loading is timed in workerd, whose clock counts
// whole milliseconds. workerd does not report memory, so that is measured on Node, which has the same engine.

import { fileURLToPath } from "node:url";
import { loadPolicy, type Policy } from "rolecast";
import { compile } from "rolecast/compiler";
import { startWorker } from "../tests/hosts/workerd.js";
import { median, table } from "./measure.js";
import { workload } from "./workload.js";

const ROLE_COUNTS = [1000, 10_000, 50_000];
const ISOLATES = 5;
const MEBIBYTE = 2 ** 20;
const SCRIPT = fileURLToPath(new URL("../tests/hosts/scripts/load-worker.ts", import.meta.url));

/** Kept, so that none is collected while another is measured. */
const loaded: Policy[] = [];

function usedBytes(): number {
  if (globalThis.gc === undefined) throw new Error("run Node with --expose-gc");
  // The second collection finishes freeing the buffers of the first.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

function bytesToHold(bytecode: Uint8Array): number {
  const before = usedBytes();
  loaded.push(loadPolicy(bytecode));
  return usedBytes() - before;
}

/** The first load in a new isolate, which is the slowest. */
async function firstLoadMs(bytecode: Uint8Array): Promise<number> {
  const worker = await startWorker(SCRIPT);
  try {
    const response = await worker.dispatchFetch(await worker.ready, { method: "POST", body: bytecode });
    return Number(await response.json());
  } finally {
    await worker.dispose();
  }
}

const rows: number[][] = [];
for (const roleCount of ROLE_COUNTS) {
  const { bytecode } = compile(workload("elasticsearch", roleCount).files);
  const memory = bytesToHold(bytecode);
  const times: number[] = [];
  for (let isolate = 0; isolate < ISOLATES; isolate++) times.push(await firstLoadMs(bytecode));
  rows.push([roleCount, bytecode.length / MEBIBYTE, memory / MEBIBYTE, median(times)]);
}
console.log(table([["Roles", "Bytecode, MiB", "Memory, MiB", "First load, ms"], ...rows]));

// Gives `serve` its policy, and each later version of it.

import { Worker } from "node:worker_threads";
import type { PolicySource } from "../../server/internal.js";
import type { PolicyOptions } from "../options/policy.js";
import { compileVersion, type PolicyVersion } from "./policy-version.js";

export interface WatchTask {
  readonly path: string;
  readonly options: PolicyOptions;
  readonly first: PolicyVersion;
}

export async function openPolicySource(path: string, options: PolicyOptions): Promise<PolicySource> {
  const first = await compileVersion(path, options);
  if ("error" in first) throw first.error;
  const task: WatchTask = { path, options, first };
  return {
    bytecode: first.bytecode,
    watch(onChange) {
      // Reading and compiling in a thread of their own delays no request.
      const thread = new Worker(new URL("./policy-thread.js", import.meta.url), { workerData: task });
      thread.on("message", onChange);
      return () => void thread.terminate();
    },
  };
}

// Gives `serve` its policy, and each later version of it.

import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { Worker } from "node:worker_threads";
import type { PolicySource } from "../../server/internal.js";
import { readUpTo } from "../input/files.js";
import { openPolicy, readPolicyInput } from "../input/policy.js";
import type { PolicyOptions } from "../options/policy.js";

export interface WatchTask {
  readonly path: string;
  readonly options: PolicyOptions;
  /** Of the version that is in use. */
  readonly fingerprint: string;
}

export async function openPolicySource(path: string, given: PolicyOptions): Promise<PolicySource> {
  // The catalog comes from the cluster, and never from a file in the policy's folder.
  const options: PolicyOptions = { ...given, catalog: false };
  const task: WatchTask = { path, options, fingerprint: await fingerprintOf(path, options) };
  const { bytecode } = await openPolicy(path, options);
  return {
    bytecode,
    watch(onChange) {
      // Reading and compiling in a thread of their own delays no request.
      const thread = new Worker(new URL("./policy-thread.js", import.meta.url), { workerData: task });
      thread.on("message", onChange);
      return () => void thread.terminate();
    },
  };
}

/** Differs whenever the policy may differ. A policy that cannot be read has one too. */
export async function fingerprintOf(path: string, options: PolicyOptions): Promise<string> {
  const hash = createHash("sha256");
  try {
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    const files = isFile
      ? { [path]: readUpTo(path, Number.POSITIVE_INFINITY) }
      : (await readPolicyInput(path, options)).files;
    for (const [name, content] of Object.entries(files)) hash.update(`${name}\0${content.length}\0`).update(content);
  } catch (error) {
    hash.update(String(error));
  }
  return hash.digest("hex");
}

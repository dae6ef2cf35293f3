// A worker thread of `check --requests`. It loads the policy for itself, and answers batches in the order that they come.

import { parentPort, workerData } from "node:worker_threads";
import { loadPolicy } from "../../bindings/index.js";
import { type Batch, batchAnswerer } from "./batch.js";
import type { PolicySource } from "./threads.js";

const { bytecode, catalog }: PolicySource = workerData;
const policy = loadPolicy(bytecode);
policy.setCatalog(catalog);
const answer = batchAnswerer(policy);

parentPort?.on("message", (batch: Batch) => {
  const answers = answer(batch);
  parentPort?.postMessage(answers, [answers.output.buffer]);
});
parentPort?.postMessage("ready");

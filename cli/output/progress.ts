// Shows on a terminal that long work is going on. The work is synchronous and blocks this thread, so a second
// thread draws the line. The two share one word of memory, which says who may write to the terminal.

import { Worker } from "node:worker_threads";
import { DRAWING, FINISHED, type ProgressTask, SHOWN, STATE, STEPS_DONE } from "./progress-state.js";
import { escapeText, isTerminal } from "./terminal.js";

/** Tells the progress line how many steps are done, such as lines read. */
export type CountSteps = (done: number) => void;

/**
 * Runs `work`, which must print nothing to the terminal, and shows `label` once it has taken a second.
 * If it returns a promise, the line stays until that settles.
 */
export function withProgress<T>(label: string, work: (countSteps: CountSteps) => T): T {
  if (!isTerminal(process.stderr)) return work(() => {});

  const shared = new Int32Array(new SharedArrayBuffer(8));
  const task: ProgressTask = { label: escapeText(label), shared, startedAt: Date.now(), width: process.stderr.columns };
  const thread = new Worker(new URL("./progress-thread.js", import.meta.url), { workerData: task });
  // The work matters and its progress does not.
  thread.on("error", () => {}).unref();

  let result: T | undefined;
  try {
    result = work((done) => Atomics.store(shared, STEPS_DONE, done));
    return result instanceof Promise ? (result.finally(() => finish(shared)) as T) : result;
  } finally {
    if (!(result instanceof Promise)) finish(shared);
  }
}

function finish(shared: Int32Array): void {
  let state: number;
  do {
    Atomics.wait(shared, STATE, DRAWING);
    state = Atomics.load(shared, STATE);
  } while (state === DRAWING || Atomics.compareExchange(shared, STATE, state, FINISHED) !== state);
  Atomics.notify(shared, STATE);
  if (state === SHOWN) process.stderr.write("\r\x1b[K");
}

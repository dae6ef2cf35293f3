// The thread that draws the progress line. It writes to the descriptor, as its `process.stderr` would wait for the
// blocked main thread.

import { writeSync } from "node:fs";
import { workerData } from "node:worker_threads";
import { DRAWING, HIDDEN, type ProgressTask, SHOWN, STATE, STEPS_DONE } from "./progress-state.js";
import { formatNumber } from "./words.js";

const DELAY_MS = 1000;
const FRAME_MS = 120;
const FRAMES = "|/-\\";
const STANDARD_ERROR = 2;

const { label, shared, startedAt, width }: ProgressTask = workerData;

function draw(frame: number): void {
  const steps = Atomics.load(shared, STEPS_DONE);
  const seconds = Math.floor((Date.now() - startedAt) / 1000);
  const line = `${FRAMES[frame % FRAMES.length]} ${label}${steps > 0 ? `: ${formatNumber(steps)}` : ""} (${seconds} s)`;
  // A line that wraps could not be wiped.
  writeSync(STANDARD_ERROR, `\r${line.slice(0, (width || 80) - 1)}\x1b[K`);
}

Atomics.wait(shared, STATE, HIDDEN, startedAt + DELAY_MS - Date.now());
let expected = HIDDEN;
for (let frame = 0; Atomics.compareExchange(shared, STATE, expected, DRAWING) === expected; frame++) {
  try {
    draw(frame);
  } finally {
    Atomics.store(shared, STATE, SHOWN);
    Atomics.notify(shared, STATE);
  }
  expected = SHOWN;
  Atomics.wait(shared, STATE, SHOWN, FRAME_MS);
}

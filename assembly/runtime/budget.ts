// Bounds the parts of the evaluator whose cost is not linear, so that they end in a refusal and never in a hang.

import { REFUSED_WORK } from "../layout";
import { refuse } from "./host";

const MAX_STEPS: i32 = 50_000_000;
const MAX_DEPTH: i32 = 2000;

let steps: i32 = 0;
let depth: i32 = 0;

/** The host calls it before each user and each question. */
export function resetBudget(): void {
  steps = 0;
  depth = 0;
}

export function spend(cost: u32): void {
  steps += cost;
  if (steps > MAX_STEPS) refuse(REFUSED_WORK);
}

/** Opens a recursive call, which `leave` closes. */
export function enter(): void {
  spend(1);
  if (++depth > MAX_DEPTH) refuse(REFUSED_WORK);
}

export function leave(): void {
  depth--;
}

// An action is matched once, to a bit for each action set that holds it. The host keeps the address of those bits, so
// a decision tests one bit for each grant.

import { recordCount, setting } from "../bytecode/read";
import { ACTION_CACHE_SIZE, ACTION_SETS, INPUT, SETTINGS_ACTION_MATCHER } from "../layout";
import { match } from "../match/matcher";
import { resetBudget } from "../runtime/budget";
import { allocate } from "../runtime/memory";
import { collectActionSets } from "../state/action-hits";
import { FOR_ACTION, matchFor } from "../state/hits";

let cache: u32 = 0;
let bitsSize: u32 = 0;

export function prepareActions(): void {
  bitsSize = (recordCount(ACTION_SETS) + 7) >> 3;
  cache = allocate(ACTION_CACHE_SIZE, bitsSize);
}

/** Classifies the action in the input, in the given place of the cache. The result stands for the action from then on. */
export function classify(length: u32, place: u32): u32 {
  resetBudget();
  const classified = cache + place * bitsSize;
  collectActionSets(classified, bitsSize);
  matchFor(FOR_ACTION);
  match(setting(SETTINGS_ACTION_MATCHER), INPUT, length);
  return classified;
}

export function isIn(action: u32, set: u32): bool {
  return ((<u32>load<u8>(action + (set >> 3)) >> (set & 7)) & 1) !== 0;
}

// The working tables whose size follows the policy.

import { recordCount, setting } from "../bytecode/read";
import { GRANTS, RULES, SETTINGS_OUTCOME_COUNT } from "../layout";
import { allocateMarks } from "../runtime/marks";
import { allocate } from "../runtime/memory";

/** Marks for outcomes and, after them, for rules: the numbering of a field's hits. */
export let mappingMarks: u32 = 0;
/** Marks for grants, or for their merge groups. */
export let grantMarks: u32 = 0;

/** A list of words that passes role ids, both ways, and query ids between the host and the evaluator. */
export let transfer: u32 = 0;

export function prepareScratch(): void {
  const outcomes = setting(SETTINGS_OUTCOME_COUNT);
  const hits = outcomes + recordCount(RULES);
  mappingMarks = allocateMarks(hits + recordCount(GRANTS));
  grantMarks = mappingMarks + (hits << 2);
  transfer = allocate(outcomes + recordCount(GRANTS), 4);
}

export function wordAt(words: u32, position: u32): u32 {
  return load<u32>(words + (position << 2));
}

export function setWordAt(words: u32, position: u32, value: u32): void {
  store<u32>(words + (position << 2), value);
}

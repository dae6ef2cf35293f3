// Matches a user's values against the fields that mappings test. `state/mappings.ts` receives the hits.

import { record, word } from "../bytecode/read";
import {
  COMPARE_EXACT,
  FIELD_COMPARISON,
  FIELD_SCALARS,
  FIELD_SIZE,
  FIELD_TEXTS,
  FIELDS,
  INPUT,
  LENGTHS,
} from "../layout";
import { match } from "../match/matcher";
import { resetBudget } from "../runtime/budget";
import { FOR_USER, matchFor } from "../state/hits";
import { clearOutcomes } from "../state/mappings";
import { wordAt } from "../state/scratch";
import { matchDn } from "./dn-match";
import { scanDns } from "./dn-plain";

export function beginUser(): void {
  resetBudget();
  clearOutcomes();
  matchFor(FOR_USER);
}

/** Matches `count` texts, which lie end to end in the input, as values of the field. */
export function matchTexts(fieldId: u32, count: u32): void {
  const field = record(FIELDS, fieldId, FIELD_SIZE);
  const isExact = word(field + FIELD_COMPARISON) === COMPARE_EXACT;
  if (!isExact) scanDns(totalLength(count));
  let text: u32 = INPUT;
  for (let i: u32 = 0; i < count; i++) {
    const length = wordAt(LENGTHS, i);
    if (isExact) match(word(field + FIELD_TEXTS), text, length);
    else matchDn(field, text, length);
    text += length;
  }
}

function totalLength(count: u32): u32 {
  let total: u32 = 0;
  for (let i: u32 = 0; i < count; i++) total += wordAt(LENGTHS, i);
  return total;
}

/** Matches the number, boolean or null that is written in the input. */
export function matchScalar(fieldId: u32, length: u32): void {
  match(word(record(FIELDS, fieldId, FIELD_SIZE) + FIELD_SCALARS), INPUT, length);
}

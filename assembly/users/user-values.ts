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
  SPAN_SIZE,
  SPANS,
} from "../layout";
import { match, matchSpans } from "../match/matcher";
import { resetBudget } from "../runtime/budget";
import { FOR_USER, matchFor } from "../state/hits";
import { clearOutcomes } from "../state/mappings";
import { wordAt } from "../state/scratch";
import { matchDns } from "./dn-match";

export function beginUser(): void {
  resetBudget();
  clearOutcomes();
  matchFor(FOR_USER);
}

/** Matches `count` texts, which lie end to end in the input, as values of the field. */
export function matchTexts(fieldId: u32, count: u32): void {
  let text: u32 = INPUT;
  for (let i: u32 = 0; i < count; i++) {
    store<u32>(i * SPAN_SIZE, text, SPANS);
    store<u32>(i * SPAN_SIZE, wordAt(LENGTHS, i), SPANS + 4);
    text += wordAt(LENGTHS, i);
  }
  matchTextsAt(fieldId, count);
}

/** The same for the texts in `SPANS`, which must lie in the input in that order. It overwrites the spans. */
export function matchTextsAt(fieldId: u32, count: u32): void {
  const field = record(FIELDS, fieldId, FIELD_SIZE);
  const end = SPANS + count * SPAN_SIZE;
  if (word(field + FIELD_COMPARISON) === COMPARE_EXACT) matchSpans(word(field + FIELD_TEXTS), SPANS, end);
  else if (count > 0) matchDns(field, end);
}

/** Matches the number, boolean or null that is written in the input. */
export function matchScalar(fieldId: u32, length: u32): void {
  match(word(record(FIELDS, fieldId, FIELD_SIZE) + FIELD_SCALARS), INPUT, length);
}

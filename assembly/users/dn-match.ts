// Matches a value of `dn` or `groups`, which the server tries in several forms. Only one that is not plain goes
// through the whole parser.

import { word } from "../bytecode/read";
import {
  CASE_FOLDED,
  CASE_LOWER,
  CASE_UPPER,
  COMPARE_DN_AND_FOLDED,
  COMPARE_NORMAL_DN,
  FIELD_COMPARISON,
  FIELD_FOLDED,
  FIELD_NORMAL,
  FIELD_SUBTREES,
  FIELD_TEXTS,
  INPUT,
  NONE,
  SPAN_SIZE,
  SPANS,
} from "../layout";
import { match, matchSpans } from "../match/matcher";
import { changeCase, ESCAPED_LOWER } from "../runtime/case";
import { refuseDn } from "../runtime/host";
import { DN_FORMS, DN_FORMS_END, FOLDED_SPANS, LOWERED, NORMAL, RECASED } from "../runtime/memory";
import { NOT_A_DN, normalize } from "./dn-normal";
import { classifyDn, IRREGULAR, isShortPlainDn, PLAIN, scanDns } from "./dn-plain";

/** The normal and the folded form of a DN together take at most this many times its length. */
const FORMS_GROWTH: u32 = 6;
/** `changeCase` stores whole vectors, so it writes past the end of its result. */
const VECTOR_SIZE: u32 = 16;

/** Matches the texts in `SPANS` up to `end`. There must be at least one. */
export function matchDns(field: u32, end: u32): void {
  const skipsFolded = word(field + FIELD_COMPARISON) !== COMPARE_DN_AND_FOLDED;
  const texts = word(field + FIELD_TEXTS);
  const last = end - SPAN_SIZE;
  scanDns(load<u32>(SPANS) - INPUT, load<u32>(last) + load<u32>(last, 4) - INPUT);

  // Lookups are faster together, so the forms are only listed here. The normal forms take the place of the spans.
  let normalEnd: u32 = SPANS;
  let foldedEnd = FOLDED_SPANS;
  let form = DN_FORMS;
  for (let span: u32 = SPANS; span < end; span += SPAN_SIZE) {
    const text = load<u32>(span);
    const length = load<u32>(span, 4);
    const kind = inline.always(isShortPlainDn(text - INPUT, length)) ? PLAIN : classifyDn(text - INPUT, length);
    if (kind === PLAIN && skipsFolded) {
      normalEnd = inline.always(addSpan(normalEnd, text - INPUT + LOWERED, length));
      if (texts !== NONE) matchInEachCase(texts, NONE, text, length);
    } else if (kind === IRREGULAR || form + length * FORMS_GROWTH + VECTOR_SIZE > DN_FORMS_END) {
      matchParsed(field, text, length);
    } else {
      const normalLength = changeCase(text, length, ESCAPED_LOWER, form);
      const folded = form + normalLength;
      const foldedLength = changeCase(text, length, CASE_FOLDED, folded);
      normalEnd = inline.always(addSpan(normalEnd, form, normalLength));
      foldedEnd = inline.always(addSpan(foldedEnd, folded, foldedLength));
      matchAsText(field, text, length, form, normalLength);
      form = folded + foldedLength;
    }
  }
  matchSpans(word(field + FIELD_NORMAL), SPANS, normalEnd);
  if (foldedEnd > FOLDED_SPANS) matchSpans(word(field + FIELD_FOLDED), FOLDED_SPANS, foldedEnd);
}

/** Returns the new end of the list. */
function addSpan(listEnd: u32, text: u32, length: u32): u32 {
  store<u32>(listEnd, text);
  store<u32>(listEnd, length, 4);
  return listEnd + SPAN_SIZE;
}

/** Matches any text in all its forms, using the full parser. */
function matchParsed(field: u32, text: u32, length: u32): void {
  const normalLength = normalize(text, length);
  if (normalLength !== NOT_A_DN) match(word(field + FIELD_NORMAL), NORMAL, normalLength);
  else if (word(field + FIELD_COMPARISON) === COMPARE_NORMAL_DN) refuseDn(text, length);
  const folded = word(field + FIELD_FOLDED);
  if (folded !== NONE) match(folded, RECASED, changeCase(text, length, CASE_FOLDED, RECASED));
  matchAsText(field, text, length, NORMAL, normalLength);
}

/** Tries the field's patterns on the normal form, if there is one, and on the text in each case. */
function matchAsText(field: u32, text: u32, length: u32, normal: u32, normalLength: u32): void {
  const texts = word(field + FIELD_TEXTS);
  const subtrees = word(field + FIELD_SUBTREES);
  if (texts === NONE && subtrees === NONE) return;
  if (normalLength !== NOT_A_DN) matchBoth(texts, subtrees, normal, normalLength);
  matchInEachCase(texts, subtrees, text, length);
}

function matchInEachCase(texts: u32, subtrees: u32, text: u32, length: u32): void {
  matchBoth(texts, subtrees, text, length);
  matchBoth(texts, subtrees, RECASED, changeCase(text, length, CASE_LOWER, RECASED));
  matchBoth(texts, subtrees, RECASED, changeCase(text, length, CASE_UPPER, RECASED));
}

function matchBoth(texts: u32, subtrees: u32, text: u32, length: u32): void {
  match(texts, text, length);
  match(subtrees, text, length);
}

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
  REFUSED_NOT_A_DN,
  SPAN_SIZE,
  SPANS,
} from "../layout";
import { match, matchSpans } from "../match/matcher";
import { changeCase } from "../runtime/case";
import { refuse } from "../runtime/host";
import { LOWERED, NORMAL, RECASED } from "../runtime/memory";
import { NOT_A_DN, normalize, normalizeAccented } from "./dn-normal";
import { classifyDn, IRREGULAR, isShortPlainDn, PLAIN, scanDns } from "./dn-plain";

/** Matches the texts in `SPANS` up to `end`. There must be at least one. */
export function matchDns(field: u32, end: u32): void {
  const skipsFolded = word(field + FIELD_COMPARISON) !== COMPARE_DN_AND_FOLDED;
  const texts = word(field + FIELD_TEXTS);
  const last = end - SPAN_SIZE;
  scanDns(load<u32>(SPANS) - INPUT, load<u32>(last) + load<u32>(last, 4) - INPUT);

  // The normal forms of the plain DNs take the place of the spans, and are matched together.
  let plainEnd: u32 = SPANS;
  for (let span: u32 = SPANS; span < end; span += SPAN_SIZE) {
    const text = load<u32>(span);
    const length = load<u32>(span, 4);
    const kind = inline.always(isShortPlainDn(text - INPUT, length)) ? PLAIN : classifyDn(text - INPUT, length);
    if (kind === PLAIN && skipsFolded) {
      store<u32>(plainEnd, text - INPUT + LOWERED);
      store<u32>(plainEnd, length, 4);
      plainEnd += SPAN_SIZE;
      if (texts !== NONE) matchInEachCase(texts, NONE, text, length);
    } else {
      matchEveryForm(
        field,
        text,
        length,
        kind === IRREGULAR ? normalize(text, length) : normalizeAccented(text, length),
      );
    }
  }
  matchSpans(word(field + FIELD_NORMAL), plainEnd);
}

/** The normal form, if there is one, is in `NORMAL`. */
function matchEveryForm(field: u32, text: u32, length: u32, normalLength: u32): void {
  const texts = word(field + FIELD_TEXTS);
  const subtrees = word(field + FIELD_SUBTREES);
  if (normalLength !== NOT_A_DN) {
    match(word(field + FIELD_NORMAL), NORMAL, normalLength);
    matchBoth(texts, subtrees, NORMAL, normalLength);
  } else if (word(field + FIELD_COMPARISON) === COMPARE_NORMAL_DN) {
    refuse(REFUSED_NOT_A_DN);
  }
  const folded = word(field + FIELD_FOLDED);
  if (folded !== NONE) match(folded, RECASED, changeCase(text, length, CASE_FOLDED));
  if (texts !== NONE || subtrees !== NONE) matchInEachCase(texts, subtrees, text, length);
}

function matchInEachCase(texts: u32, subtrees: u32, text: u32, length: u32): void {
  matchBoth(texts, subtrees, text, length);
  matchBoth(texts, subtrees, RECASED, changeCase(text, length, CASE_LOWER));
  matchBoth(texts, subtrees, RECASED, changeCase(text, length, CASE_UPPER));
}

function matchBoth(texts: u32, subtrees: u32, text: u32, length: u32): void {
  match(texts, text, length);
  match(subtrees, text, length);
}

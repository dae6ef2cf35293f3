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
} from "../layout";
import { match } from "../match/matcher";
import { changeCase } from "../runtime/case";
import { refuse } from "../runtime/host";
import { LOWERED, NORMAL, RECASED } from "../runtime/memory";
import { NOT_A_DN, normalize } from "./dn-normal";
import { isPlainDn } from "./dn-plain";

/** The text lies in the input, which `scanDns` has read. */
export function matchDn(field: u32, text: u32, length: u32): void {
  const comparison = word(field + FIELD_COMPARISON);
  const texts = word(field + FIELD_TEXTS);

  if (comparison !== COMPARE_DN_AND_FOLDED && inline.always(isPlainDn(text - INPUT, length))) {
    match(word(field + FIELD_NORMAL), text - INPUT + LOWERED, length);
    if (texts !== NONE) matchInEachCase(texts, NONE, text, length);
    return;
  }

  const subtrees = word(field + FIELD_SUBTREES);
  const normalLength = normalize(text, length);
  if (normalLength !== NOT_A_DN) {
    match(word(field + FIELD_NORMAL), NORMAL, normalLength);
    matchBoth(texts, subtrees, NORMAL, normalLength);
  } else if (comparison === COMPARE_NORMAL_DN) {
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

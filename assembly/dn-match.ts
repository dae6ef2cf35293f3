// Matches a value of `dn` or `groups`, which the server tries in several spellings.
//
// Nearly every DN is plain: ASCII, with no escapes and no spare spaces, so that lower-casing it gives its normal form.
// One pass of 16 bytes at a time proves that and lower-cases it. Any other value goes through the whole parser.

import { word } from "./bytecode";
import { lanesOf, lowBits } from "./bytes";
import { changeCase, lowerCaseLanes } from "./case";
import { NOT_A_DN, normalize } from "./dn-normal";
import { refuse } from "./host";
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
  NONE,
  REFUSED_NOT_A_DN,
} from "./layout";
import { match } from "./matcher";
import { NORMAL, RECASED } from "./memory";

export function matchDn(field: u32, text: u32, length: u32): void {
  const comparison = word(field + FIELD_COMPARISON);
  const texts = word(field + FIELD_TEXTS);

  if (comparison !== COMPARE_DN_AND_FOLDED && inline.always(lowerPlainDn(text, length))) {
    match(word(field + FIELD_NORMAL), NORMAL, length);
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

/** Whether the text is a plain DN. If so, its normal form is in `NORMAL`. Each mask has a bit for each of 16 bytes. */
export function lowerPlainDn(text: u32, length: u32): bool {
  let faults: u32 = 0;
  // What the byte before this vector was, in bit 0.
  let wasInValue: u32 = 0;
  let wasComma: u32 = 1;
  let wasSpace: u32 = 0;
  let wasEquals: u32 = 0;

  for (let at: u32 = 0; at < length; at += 16) {
    const bytes = v128.load(text + at);
    v128.store(at, inline.always(lowerCaseLanes(bytes)), NORMAL);
    const count = min<u32>(length - at, 16);
    const inText = lowBits(count);
    const equals = i8x16.bitmask(lanesOf(bytes, 0x3d)) & inText;
    const commas = i8x16.bitmask(lanesOf(bytes, 0x2c)) & inText;
    const spaces = i8x16.bitmask(lanesOf(bytes, 0x20)) & inText;
    faults |= i8x16.bitmask(inline.always(specialLanes(bytes))) & inText;

    // If `=` and `,` take turns, subtracting borrows through exactly the bytes from each `=` up to the next comma.
    const inValue = (commas - equals - wasInValue) & inText;
    const afterValue = ((inValue << 1) | wasInValue) & inText;
    faults |= (inValue & ~afterValue) ^ equals;
    faults |= (afterValue & ~inValue) ^ commas;

    // No empty name, and a space only by itself and inside a value.
    const afterSpace = (spaces << 1) | wasSpace;
    faults |= equals & ((commas << 1) | wasComma);
    faults |= spaces & (~inValue | afterSpace | (equals << 1) | wasEquals);
    faults |= commas & afterSpace;

    wasInValue = inValue >> (count - 1);
    wasComma = commas >> 15;
    wasSpace = spaces >> (count - 1);
    wasEquals = equals >> 15;
  }
  return (faults | wasSpace) === 0 && wasInValue !== 0;
}

/** Sets the top bit of each lane that the normal form would escape, or that has a meaning in a DN: " # + ; < > \ */
function specialLanes(bytes: v128): v128 {
  // A byte is special when the entries for its two halves share a bit. Bit 8 is for control characters and non-ASCII.
  const byHigh = i8x16(8, 8, 1, 2, 0, 4, 0, 16, 8, 8, 8, 8, 8, 8, 8, 8);
  const byLow = i8x16(8, 8, 9, 9, 8, 8, 8, 8, 8, 8, 8, 11, 14, 8, 10, 24);
  const nibble = i8x16.splat(15);
  const high = i8x16.swizzle(byHigh, v128.and(i16x8.shr_u(bytes, 4), nibble));
  const low = i8x16.swizzle(byLow, v128.and(bytes, nibble));
  return i8x16.gt_s(v128.and(high, low), i8x16.splat(0));
}

// Changes a text's case: ASCII here, 16 bytes at a time, and anything else in the host.

import { CASE_UPPER } from "../layout";
import { lowBits } from "./bytes";
import { recase } from "./host";
import { RECASED } from "./memory";

/** Writes the text to `RECASED`, changed as the `CASE_` constant says, and returns its length there. */
export function changeCase(text: u32, length: u32, mode: u32): u32 {
  const firstLetter = mode === CASE_UPPER ? 0x61 : 0x41;
  for (let at: u32 = 0; at < length; at += 16) {
    const bytes = v128.load(text + at);
    if (i8x16.bitmask(bytes) & lowBits(min<u32>(length - at, 16))) return recase(text, length, mode, RECASED);
    v128.store(at, flipCase(bytes, firstLetter), RECASED);
  }
  return length;
}

export function lowerCaseLanes(bytes: v128): v128 {
  return inline.always(flipCase(bytes, 0x41));
}

/** Flips the case of the 26 letters that begin with this one. */
function flipCase(bytes: v128, firstLetter: u32): v128 {
  // The sum moves those letters to the 26 lowest signed values.
  const moved = i8x16.add(bytes, i8x16.splat(<i8>(0x80 - firstLetter)));
  const isLetter = i8x16.lt_s(moved, i8x16.splat(-128 + 26));
  return v128.xor(bytes, v128.and(isLetter, i8x16.splat(0x20)));
}

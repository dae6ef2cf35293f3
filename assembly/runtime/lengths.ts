// The host copies several texts into the input with one call, and knows only their lengths in UTF-16 code units.

import { INPUT, LENGTHS } from "../layout";
import { characterSize } from "./bytes";

/** The UTF-8 of U+FFFD. */
const REPLACEMENT_CHARACTER: u32 = 0xbdbfef;

/**
 * Turns each of the lengths into bytes. It returns false if there may have been a surrogate: a lone one is encoded as
 * U+FFFD, and the halves at the ends of two texts would pass for one character.
 */
export function measureTexts(count: u32): bool {
  let at: u32 = INPUT;
  for (let length: u32 = LENGTHS; length < <u32>LENGTHS + (count << 2); length += 4) {
    const start = at;
    for (let units = load<u32>(length); units > 0; ) {
      const ascii = min<u32>(ctz(i8x16.bitmask(v128.load(at)) | 0x10000), units);
      at += ascii;
      units -= ascii;
      if (ascii > 0) continue;
      if (load<u8>(at) >= 0xf0 || (load<u32>(at) & 0xffffff) === REPLACEMENT_CHARACTER) return false;
      at += characterSize(load<u8>(at));
      units--;
    }
    store<u32>(length, at - start);
  }
  return true;
}

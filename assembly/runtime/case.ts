// Changes a text's case. ASCII is changed here, 16 bytes at a time. Only the host has Unicode's tables, and a call to it
// is slow, so its answer for each other character is kept in a table of fixed size.

import { CASE_LOWER, CASE_UPPER, MIX_HIGH } from "../layout";
import { characterSize, copyAscii } from "./bytes";
import { recase } from "./host";
import { CASE_TABLE, CASE_TABLE_SIZE, RECASED } from "./memory";

// | the character's bytes | the changed length | the changed bytes ... |
const ENTRY_LENGTH = 4;
const ENTRY_BYTES = 8;
/** A changed character takes at most 12 bytes, even if each of its bytes is invalid. */
const ENTRY_SIZE: u32 = 32;
const MODE_COUNT: u32 = 4;

/** The UTF-8 of the only letter whose lower case depends on its neighbours. */
const CAPITAL_SIGMA: u32 = 0xa3ce;

/** Writes the text to `RECASED`, changed as the `CASE_` constant says, and returns its length there. */
export function changeCase(text: u32, length: u32, mode: u32): u32 {
  const firstLetter = mode === CASE_UPPER ? 0x61 : 0x41;
  let output = RECASED;
  for (let at = text, end = text + length; at < end; ) {
    if (load<i8>(at) >= 0) {
      const copied = inline.always(copyAscii(inline.always(flipCase(v128.load(at), firstLetter)), output, end - at));
      at += copied;
      output += copied;
      continue;
    }
    const size = characterSize(load<u8>(at));
    const mask = <u32>-1 >> (32 - (size << 3));
    const character = load<u32>(at) & mask;
    // The escapes of a DN can stand for invalid UTF-8.
    const isWhole = size - 2 <= 2 && size <= end - at && (character & 0xc0c0c000) === (mask & 0x80808000);
    if (!isWhole || (character === CAPITAL_SIGMA && mode === CASE_LOWER)) return recase(text, length, mode, RECASED);

    const entry =
      CASE_TABLE + (((((character * MIX_HIGH) >> 20) * MODE_COUNT + mode) * ENTRY_SIZE) & (CASE_TABLE_SIZE - 1));
    if (load<u32>(entry) !== character) {
      store<u32>(entry, recase(at, size, mode, entry + ENTRY_BYTES), ENTRY_LENGTH);
      store<u32>(entry, character);
    }
    v128.store(output, v128.load(entry, ENTRY_BYTES));
    output += load<u32>(entry, ENTRY_LENGTH);
    at += size;
  }
  return output - RECASED;
}

/** Flips the case of the 26 letters that begin with this one. */
function flipCase(bytes: v128, firstLetter: u32): v128 {
  // The sum moves those letters to the 26 lowest signed values.
  const moved = i8x16.add(bytes, i8x16.splat(<i8>(0x80 - firstLetter)));
  const isLetter = i8x16.lt_s(moved, i8x16.splat(-128 + 26));
  return v128.xor(bytes, v128.and(isLetter, i8x16.splat(0x20)));
}

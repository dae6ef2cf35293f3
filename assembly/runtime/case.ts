// Changes a text's case. ASCII is changed here, 16 bytes at a time. Only the host has Unicode's tables, and a call to it
// is slow, so its answer for each other character is kept in a table of fixed size.

import { CASE_LOWER, CASE_SIMPLE_LOWER, CASE_UPPER, MIX_HIGH } from "../layout";
import { characterSize, copyAscii, writeHexEscape } from "./bytes";
import { recase } from "./host";
import { CASE_TABLE, CASE_TABLE_SIZE } from "./memory";

/** A mode beside the `CASE_` constants: `CASE_SIMPLE_LOWER`, with each byte outside ASCII escaped as it is in a DN. */
export const ESCAPED_LOWER: u32 = 4;

// | the character's bytes | the changed length | the changed bytes ... |
const ENTRY_LENGTH = 4;
const ENTRY_BYTES = 8;
/** A changed character takes at most 12 bytes, even if each of its bytes is invalid. */
const ENTRY_SIZE: u32 = 32;
/** This is a power of two, so that two modes never share an entry. */
const ENTRIES_PER_CHARACTER: u32 = 8;

/** The UTF-8 of the only letter whose lower case depends on its neighbours. */
const CAPITAL_SIGMA: u32 = 0xa3ce;

/** Writes the changed text to `target`, and returns its length there. For `ESCAPED_LOWER` it must be valid UTF-8. */
export function changeCase(text: u32, length: u32, mode: u32, target: u32): u32 {
  const firstLetter = mode === CASE_UPPER ? 0x61 : 0x41;
  let output = target;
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
    if (!isWhole || (character === CAPITAL_SIGMA && mode === CASE_LOWER)) return recase(text, length, mode, target);

    const position = ((character * MIX_HIGH) >> 23) * ENTRIES_PER_CHARACTER + mode;
    const entry = CASE_TABLE + ((position * ENTRY_SIZE) & (CASE_TABLE_SIZE - 1));
    if (load<u32>(entry) !== character) {
      store<u32>(entry, changeCharacter(at, size, mode, entry + ENTRY_BYTES), ENTRY_LENGTH);
      store<u32>(entry, character);
    }
    v128.store(output, v128.load(entry, ENTRY_BYTES));
    output += load<u32>(entry, ENTRY_LENGTH);
    at += size;
  }
  return output - target;
}

/** Asks the host to change one character. Returns the length of the result. */
function changeCharacter(character: u32, size: u32, mode: u32, target: u32): u32 {
  const length = recase(character, size, mode === ESCAPED_LOWER ? CASE_SIMPLE_LOWER : mode, target);
  // A few letters outside ASCII, such as the Kelvin sign, have their lower case inside it.
  if (mode !== ESCAPED_LOWER || length === 1) return length;
  const bytes = load<u32>(target);
  for (let i: u32 = 0; i < length; i++) writeHexEscape(target + i * 3, (bytes >> (i << 3)) & 0xff);
  return length * 3;
}

/** Flips the case of the 26 letters that begin with this one. */
function flipCase(bytes: v128, firstLetter: u32): v128 {
  // The sum moves those letters to the 26 lowest signed values.
  const moved = i8x16.add(bytes, i8x16.splat(<i8>(0x80 - firstLetter)));
  const isLetter = i8x16.lt_s(moved, i8x16.splat(-128 + 26));
  return v128.xor(bytes, v128.and(isLetter, i8x16.splat(0x20)));
}

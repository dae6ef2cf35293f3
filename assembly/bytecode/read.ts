// Reads the bytecode in place. Records, lists and bytes are all named by their offset in it.
// Nothing here checks a bound: `verify` has checked every id and offset that the bytecode holds.

import { GRANT_FLAGS, GRANT_SIZE, GRANTS, HEADER_SECTIONS, PATTERN_SIZE, PATTERNS, SETTINGS } from "../layout";
import { BYTECODE } from "../runtime/memory";

export function word(offset: u32): u32 {
  return load<u32>(offset, BYTECODE);
}

export function sectionStart(section: u32): u32 {
  return word(HEADER_SECTIONS + section * 8);
}

export function recordCount(section: u32): u32 {
  return word(HEADER_SECTIONS + section * 8 + 4);
}

export function record(section: u32, id: u32, size: u32): u32 {
  return inline.always(sectionStart(section)) + id * size;
}

export function setting(field: u32): u32 {
  return word(inline.always(sectionStart(SETTINGS)) + field);
}

export function patternField(pattern: u32, field: u32): u32 {
  return word(inline.always(record(PATTERNS, pattern, PATTERN_SIZE)) + field);
}

export function grantField(grant: u32, field: u32): u32 {
  return word(inline.always(record(GRANTS, grant, GRANT_SIZE)) + field);
}

export function grantFlags(grant: u32): u32 {
  return inline.always(grantField(grant, GRANT_FLAGS));
}

/** The number of a list's items, or of bytes. */
export function sizeOf(listOrBytes: u32): u32 {
  return word(listOrBytes);
}

export function item(list: u32, position: u32): u32 {
  return load<u32>(list + (position << 2), BYTECODE + 4);
}

/** The address in memory of the first item or byte. */
export function contentOf(listOrBytes: u32): u32 {
  return listOrBytes + BYTECODE + 4;
}

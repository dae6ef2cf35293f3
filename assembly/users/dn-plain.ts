// Nearly every DN is plain: ASCII, with no escapes and no spare spaces, so that lower-casing it gives its normal form.
// One pass of 16 bytes at a time lower-cases all of a user's DNs and notes, a bit for each byte, where the characters
// with a meaning stand. A few operations on those bits then prove a DN plain.

import { INPUT } from "../layout";
import { lanesOf } from "../runtime/bytes";
import { lowerCaseLanes } from "../runtime/case";
import { BITMAP_SIZE, BITMAPS, LOWERED } from "../runtime/memory";

const EQUALS: u32 = BITMAPS;
const COMMAS: u32 = EQUALS + BITMAP_SIZE;
const SPACES: u32 = COMMAS + BITMAP_SIZE;
const SPECIALS: u32 = SPACES + BITMAP_SIZE;

/** The bits that one load of 8 bytes is sure to give, wherever in a byte they start. */
const WINDOW: u32 = 56;

/** Reads the first `length` bytes of the input, and writes them in lower case to `LOWERED`. */
export function scanDns(length: u32): void {
  for (let at: u32 = 0; at < length; at += 16) {
    const bytes = v128.load(at, INPUT);
    v128.store(at, lowerCaseLanes(bytes), LOWERED);
    store<u16>(at >> 3, i8x16.bitmask(lanesOf(bytes, 0x3d)), EQUALS);
    store<u16>(at >> 3, i8x16.bitmask(lanesOf(bytes, 0x2c)), COMMAS);
    store<u16>(at >> 3, i8x16.bitmask(lanesOf(bytes, 0x20)), SPACES);
    store<u16>(at >> 3, i8x16.bitmask(inline.always(specialLanes(bytes))), SPECIALS);
  }
}

/** Whether the text at this position of the scanned input is a plain DN. */
export function isPlainDn(start: u32, length: u32): bool {
  let violations: u64 = 0;
  // What the byte before this window was, in bit 0.
  let wasInValue: u64 = 0;
  let wasComma: u64 = 1;
  let wasSpace: u64 = 0;
  let wasEquals: u64 = 0;

  for (let at = start, end = start + length; at < end; at += WINDOW) {
    const count = min<u32>(end - at, WINDOW);
    const inText = ((<u64>1) << count) - 1;
    const equals = bitsAt(EQUALS, at) & inText;
    const commas = bitsAt(COMMAS, at) & inText;
    const spaces = bitsAt(SPACES, at) & inText;
    violations |= bitsAt(SPECIALS, at) & inText;

    // If `=` and `,` take turns, subtracting borrows through exactly the bytes from each `=` up to the next comma.
    const inValue = (commas - equals - wasInValue) & inText;
    const afterValue = ((inValue << 1) | wasInValue) & inText;
    violations |= (inValue & ~afterValue) ^ equals;
    violations |= (afterValue & ~inValue) ^ commas;

    // No empty name, and a space only by itself and inside a value.
    const afterSpace = (spaces << 1) | wasSpace;
    violations |= equals & ((commas << 1) | wasComma);
    violations |= spaces & (~inValue | afterSpace | (equals << 1) | wasEquals);
    violations |= commas & afterSpace;

    wasInValue = inValue >> (count - 1);
    wasComma = commas >> (WINDOW - 1);
    wasSpace = spaces >> (count - 1);
    wasEquals = equals >> (WINDOW - 1);
  }
  return (violations | wasSpace) === 0 && wasInValue !== 0;
}

function bitsAt(bitmap: u32, position: u32): u64 {
  return load<u64>(bitmap + (position >> 3)) >> (position & 7);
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

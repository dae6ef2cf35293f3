// Nearly every DN is plain: ASCII, with no escapes and no extra spaces, so that lower-casing it gives its normal form.
// One pass of 16 bytes at a time lower-cases all of a user's DNs and notes, a bit for each byte, where the characters
// with a meaning stand. A few operations on those bits then prove a DN plain, or plain except for letters outside ASCII.

import { INPUT } from "../layout";
import { BITMAP_SIZE, BITMAPS, LOWERED } from "../runtime/memory";

const EQUALS: u32 = BITMAPS;
const COMMAS: u32 = EQUALS + BITMAP_SIZE;
const SPACES: u32 = COMMAS + BITMAP_SIZE;
const SPECIALS: u32 = SPACES + BITMAP_SIZE;
const NON_ASCII: u32 = SPECIALS + BITMAP_SIZE;

export const PLAIN: u32 = 0;
/** Plain, except that its values have characters outside ASCII. */
export const ACCENTED: u32 = 1;
export const IRREGULAR: u32 = 2;

/** The bits that one load of 8 bytes is sure to give, wherever in a byte they start. */
const WINDOW: u32 = 56;

// V8 builds a constant vector again in each turn of a loop, but keeps a loaded one in a register.
// biome-ignore format: a vector for each line
const VECTORS = <u32>memory.data<u32>([
  0x3d3d3d3d, 0x3d3d3d3d, 0x3d3d3d3d, 0x3d3d3d3d, // =
  0x2c2c2c2c, 0x2c2c2c2c, 0x2c2c2c2c, 0x2c2c2c2c, // ,
  0x20202020, 0x20202020, 0x20202020, 0x20202020, // a space, and the bit of lower case
  0x0f0f0f0f, 0x0f0f0f0f, 0x0f0f0f0f, 0x0f0f0f0f, // the low half of a byte
  // A byte's class is the bits that the entries for its high and its low half share. Bits 0 to 4 are for what has a
  // meaning in a DN or is escaped in its normal form: `"#+`, `;<>`, `\`, controls and DEL. Bits 5 and 6 are for capitals.
  0x02010808, 0x10004420, 0x00000000, 0x00000000,
  0x69696848, 0x68686868, 0x2b686868, 0x382a282e,
], 16);

/** Reads the input between these two positions, and writes it in lower case to the same positions of `LOWERED`. */
export function scanDns(start: u32, end: u32): void {
  const equals = v128.load(VECTORS);
  const commas = v128.load(VECTORS, 16);
  const spaces = v128.load(VECTORS, 32);
  const lowHalf = v128.load(VECTORS, 48);
  const byHigh = v128.load(VECTORS, 64);
  const byLow = v128.load(VECTORS, 80);
  for (let at = start & ~15; at < end; at += 16) {
    const bytes = v128.load(at, INPUT);
    const high = i8x16.swizzle(byHigh, v128.and(i16x8.shr_u(bytes, 4), lowHalf));
    const classes = v128.and(high, i8x16.swizzle(byLow, v128.and(bytes, lowHalf)));
    const capitals = v128.and(v128.or(classes, i16x8.shr_u(classes, 1)), spaces);
    const specials = i8x16.gt_s(v128.andnot(classes, v128.or(spaces, i8x16.add(spaces, spaces))), i8x16.splat(0));
    v128.store(at, v128.or(bytes, capitals), LOWERED);
    store<u16>(at >> 3, i8x16.bitmask(i8x16.eq(bytes, equals)), EQUALS);
    store<u16>(at >> 3, i8x16.bitmask(i8x16.eq(bytes, commas)), COMMAS);
    store<u16>(at >> 3, i8x16.bitmask(i8x16.eq(bytes, spaces)), SPACES);
    store<u16>(at >> 3, i8x16.bitmask(specials), SPECIALS);
    store<u16>(at >> 3, i8x16.bitmask(bytes), NON_ASCII);
  }
}

/** A quicker test than `classifyDn`, for a DN that fits one window and has no spaces. False proves nothing. */
export function isShortPlainDn(start: u32, length: u32): bool {
  const byte = start >> 3;
  const shift = <u64>(start & 7);
  const inText = ((<u64>1) << length) - 1;
  const equals = (load<u64>(byte, EQUALS) >> shift) & inText;
  const commas = (load<u64>(byte, COMMAS) >> shift) & inText;
  const others = (load<u64>(byte, SPACES) | load<u64>(byte, SPECIALS) | load<u64>(byte, NON_ASCII)) >> shift;
  // With a comma after the end, the subtraction sets the bits from each `=` up to the next comma, if they take turns.
  const ends = commas | (inText + 1);
  const inValue = ends - equals;
  const edges = inValue ^ (inValue << 1) ^ (ends | equals);
  const violations = (others & inText) | edges | (inValue & ends) | (equals & ((commas << 1) | 1));
  return length <= WINDOW && violations === 0;
}

/** Says how plain the text at this position of the scanned input is. */
export function classifyDn(start: u32, length: u32): u32 {
  let accents: u64 = 0;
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

    const nonAscii = bitsAt(NON_ASCII, at) & inText;
    accents |= nonAscii;
    violations |= nonAscii & ~inValue;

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
  if ((violations | wasSpace) !== 0 || wasInValue === 0) return IRREGULAR;
  return accents === 0 ? PLAIN : ACCENTED;
}

function bitsAt(bitmap: u32, position: u32): u64 {
  return load<u64>(bitmap + (position >> 3)) >> (position & 7);
}

// Hashing, comparing and decoding runs of bytes, a word or a vector at a time.

import { MIX_HIGH, MIX_LOW } from "../layout";

const MIX: u64 = ((<u64>MIX_HIGH) << 32) | MIX_LOW;

/** The compiler's `hashKey` computes the same. */
export function hash(text: u32, length: u32, seed: u32): u64 {
  let state = <u64>(seed + length);
  for (; length >= 8; length -= 8, text += 8) {
    state = (state ^ load<u64>(text)) * MIX;
    state ^= state >> 32;
  }
  const rest = load<u64>(text) & ~((<u64>-1) << (length << 3));
  state = (state ^ rest) * MIX;
  return state ^ (state >> 32);
}

export function areEqual(a: u32, b: u32, length: u32): bool {
  for (; length > 16; length -= 16, a += 16, b += 16) {
    if (v128.any_true(v128.xor(v128.load(a), v128.load(b)))) return false;
  }
  const differing = ~i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b)));
  return (differing & lowBits(length)) === 0;
}

/** `count` is at most 31. */
export function lowBits(count: u32): u32 {
  return (1 << count) - 1;
}

/** Sets every lane that holds this byte. */
export function lanesOf(bytes: v128, byte: u32): v128 {
  return i8x16.eq(bytes, i8x16.splat(<i8>byte));
}

/** Stores all 16 bytes, and returns how many at their start are ASCII, up to `most`. */
export function copyAscii(bytes: v128, target: u32, most: u32): u32 {
  v128.store(target, bytes);
  return min<u32>(ctz(i8x16.bitmask(bytes) | 0x10000), most);
}

/** Whether `count` words hold `wanted`. They must be followed by three words that do not. */
export function holdsWord(words: u32, count: u32, wanted: u32): bool {
  const lanes = i32x4.splat(wanted);
  let found = i32x4.splat(0);
  for (const end = words + (count << 2); words < end; words += 16) {
    found = v128.or(found, i32x4.eq(v128.load(words), lanes));
  }
  return v128.any_true(found);
}

/** Writes three bytes: a backslash and two hex digits. It also overwrites a fourth. */
export function writeHexEscape(target: u32, byte: u32): void {
  store<u32>(target, 0x5c | (hexCharacter(byte >> 4) << 8) | (hexCharacter(byte & 15) << 16));
}

function hexCharacter(digit: u32): u32 {
  return digit + (digit < 10 ? 0x30 : 0x57);
}

export function isContinuation(byte: u32): bool {
  return (byte & 0xc0) === 0x80;
}

/** How many bytes the UTF-8 character with this first byte has. */
export function characterSize(first: u32): u32 {
  return max<u32>(1, clz(~(first << 24)));
}

export function codePointAt(text: u32): u32 {
  const first = <u32>load<u8>(text);
  if (first < 0x80) return first;
  const size = characterSize(first);
  let codePoint = first & (0x7f >> size);
  for (let i: u32 = 1; i < size; i++) codePoint = (codePoint << 6) | (<u32>load<u8>(text + i) & 0x3f);
  return codePoint;
}

// Checks and skips JSON values. Each function takes the address of a value and returns the address after it, or
// `UNUSUAL`. None moves past a line feed, and the window ends in one, so none needs to know where the window ends.

import { characterSize, isContinuation, lanesOf } from "../runtime/bytes";

/** In place of an address: the text is not JSON, or is JSON that the caller must parse in full. */
export const UNUSUAL: u32 = 0;

export const LINE_FEED: u32 = 0x0a;
export const QUOTE: u32 = 0x22;
export const COMMA: u32 = 0x2c;
export const COLON: u32 = 0x3a;
export const OPEN_BRACKET: u32 = 0x5b;
export const CLOSE_BRACKET: u32 = 0x5d;
export const OPEN_BRACE: u32 = 0x7b;
export const CLOSE_BRACE: u32 = 0x7d;
const BACKSLASH: u32 = 0x5c;
const MINUS: u32 = 0x2d;
const ZERO: u32 = 0x30;

/** Of arrays and objects within one skipped value. */
const MAX_DEPTH: u32 = 32;

export function byteAt(at: u32): u32 {
  return <u32>load<u8>(at);
}

export function skipSpace(at: u32): u32 {
  while (byteAt(at) <= 0x20 && (byteAt(at) === 0x20 || byteAt(at) === 0x09 || byteAt(at) === 0x0d)) at++;
  return at;
}

/** Finds the first quote, backslash, control character or byte of invalid UTF-8. */
export function endOfPlainText(at: u32): u32 {
  while (true) {
    const bytes = v128.load(at);
    // As signed numbers, the bytes outside ASCII are below a space too.
    const isSpecial = i8x16.lt_s(bytes, i8x16.splat(0x20));
    const stops = i8x16.bitmask(v128.or(v128.or(lanesOf(bytes, QUOTE), lanesOf(bytes, BACKSLASH)), isSpecial));
    if (stops === 0) {
      at += 16;
      continue;
    }
    at += ctz(stops);
    if (byteAt(at) < 0x80) return at;
    const next = skipCharacter(at);
    if (next === UNUSUAL) return at;
    at = next;
  }
}

/** Skips one character outside ASCII. Overlong forms, surrogates and code points above U+10FFFF are not UTF-8. */
export function skipCharacter(at: u32): u32 {
  const first = byteAt(at);
  const second = byteAt(at + 1);
  if (first < 0xc2 || first > 0xf4) return UNUSUAL;
  if ((first === 0xe0 && second < 0xa0) || (first === 0xed && second > 0x9f)) return UNUSUAL;
  if ((first === 0xf0 && second < 0x90) || (first === 0xf4 && second > 0x8f)) return UNUSUAL;
  const end = at + characterSize(first);
  while (++at < end) if (!isContinuation(byteAt(at))) return UNUSUAL;
  return end;
}

/** `at` is inside a string. */
export function skipRestOfString(at: u32): u32 {
  while (true) {
    at = inline.always(endOfPlainText(at));
    if (byteAt(at) === QUOTE) return at + 1;
    at = byteAt(at) === BACKSLASH ? skipEscape(at + 1) : UNUSUAL;
    if (at === UNUSUAL) return UNUSUAL;
  }
}

function skipEscape(at: u32): u32 {
  const byte = byteAt(at);
  if (byte === 0x75) {
    for (let i: u32 = 1; i <= 4; i++) if (!isDigit(at + i) && (byteAt(at + i) | 0x20) - 0x61 >= 6) return UNUSUAL;
    return at + 5;
  }
  // These are " \ / b f n r t.
  const escapes = i8x16(0x22, 0x5c, 0x2f, 0x62, 0x66, 0x6e, 0x72, 0x74, 0x74, 0x74, 0x74, 0x74, 0x74, 0x74, 0x74, 0x74);
  return v128.any_true(lanesOf(escapes, byte)) ? at + 1 : UNUSUAL;
}

function isDigit(at: u32): bool {
  return byteAt(at) - ZERO < 10;
}

function skipDigits(at: u32): u32 {
  if (!isDigit(at)) return UNUSUAL;
  while (isDigit(at)) at++;
  return at;
}

function skipNumber(at: u32): u32 {
  if (byteAt(at) === MINUS) at++;
  at = byteAt(at) === ZERO ? at + 1 : skipDigits(at);
  if (at !== UNUSUAL && byteAt(at) === 0x2e) at = skipDigits(at + 1);
  if (at === UNUSUAL || (byteAt(at) | 0x20) !== 0x65) return at;
  const hasSign = byteAt(at + 1) === MINUS || byteAt(at + 1) === 0x2b;
  return skipDigits(at + (hasSign ? 2 : 1));
}

// The first four bytes of each word, as one number.
const TRUE: u32 = 0x65757274;
const NULL: u32 = 0x6c6c756e;
const FALS: u32 = 0x736c6166;

export function skipValue(at: u32, depth: u32): u32 {
  const first = byteAt(at);
  if (first === QUOTE) return skipRestOfString(at + 1);
  if (first === OPEN_BRACE || first === OPEN_BRACKET) return depth < MAX_DEPTH ? skipContainer(at, depth + 1) : UNUSUAL;
  const word = load<u32>(at);
  if (word === TRUE || word === NULL) return at + 4;
  if (word === FALS) return byteAt(at + 4) === 0x65 ? at + 5 : UNUSUAL;
  return skipNumber(at);
}

function skipContainer(at: u32, depth: u32): u32 {
  const isObject = byteAt(at) === OPEN_BRACE;
  const closing = isObject ? CLOSE_BRACE : CLOSE_BRACKET;
  at = skipSpace(at + 1);
  if (byteAt(at) === closing) return at + 1;
  while (true) {
    if (isObject) at = skipKey(at);
    if (at !== UNUSUAL) at = skipValue(at, depth);
    if (at === UNUSUAL) return UNUSUAL;
    at = skipSpace(at);
    if (byteAt(at) !== COMMA) return byteAt(at) === closing ? at + 1 : UNUSUAL;
    at = skipSpace(at + 1);
  }
}

function skipKey(at: u32): u32 {
  at = byteAt(at) === QUOTE ? skipRestOfString(at + 1) : UNUSUAL;
  return at === UNUSUAL ? UNUSUAL : skipColon(at);
}

export function skipColon(at: u32): u32 {
  at = inline.always(skipSpace(at));
  return byteAt(at) === COLON ? inline.always(skipSpace(at + 1)) : UNUSUAL;
}

// The normal form of any distinguished name, as the UnboundID LDAP SDK in Elasticsearch writes it. The compiler's
// `normalizeDn` does the same for the DNs of a policy, and a property test checks that the two agree.

import { CASE_LOWER, CASE_SIMPLE_LOWER } from "../layout";
import { spend } from "../runtime/budget";
import { writeHexEscape } from "../runtime/bytes";
import { changeCase } from "../runtime/case";
import { DECODED, NORMAL, PAIRS, RECASED } from "../runtime/memory";

export const NOT_A_DN: u32 = u32.MAX_VALUE;

const END: u32 = 0x100;
const NOT_HEX: u32 = 0x100;

const SPACE: u32 = 0x20;
const QUOTE: u32 = 0x22;
const HASH: u32 = 0x23;
const PLUS: u32 = 0x2b;
const COMMA: u32 = 0x2c;
const SEMICOLON: u32 = 0x3b;
const EQUALS: u32 = 0x3d;
const BACKSLASH: u32 = 0x5c;

let cursor: u32 = 0;
let end: u32 = 0;
/** Where `put` writes. */
let output: u32 = 0;

/** Writes the normal form to `NORMAL` and returns its length, or `NOT_A_DN`. */
export function normalize(text: u32, length: u32): u32 {
  cursor = text;
  end = text + length;
  let written = NORMAL;
  if (skipSpaces() === END) return 0;

  while (true) {
    output = PAIRS;
    do {
      if (!readPair()) return NOT_A_DN;
    } while (take(PLUS));

    const pairsEnd = output;
    output = written;
    writeSorted(pairsEnd);
    if (peek() === END) return output - NORMAL;
    if (!take(COMMA) && !take(SEMICOLON)) return NOT_A_DN;
    put(COMMA);
    written = output;
  }
}

function peek(): u32 {
  return cursor < end ? <u32>load<u8>(cursor) : END;
}

function take(byte: u32): bool {
  const isThere = peek() === byte;
  if (isThere) cursor++;
  return isThere;
}

function skipSpaces(): u32 {
  while (peek() === SPACE) cursor++;
  return peek();
}

function put(byte: u32): void {
  store<u8>(output++, byte);
}

function endsValue(byte: u32): bool {
  return byte === END || byte === COMMA || byte === SEMICOLON || byte === PLUS;
}

/** Reads `name=value`, and writes both lower-cased, each after a word with its length. */
function readPair(): bool {
  skipSpaces();
  const name = cursor;
  for (let byte = peek(); byte !== SPACE && byte !== EQUALS && (byte === PLUS || !endsValue(byte)); byte = peek())
    cursor++;
  const nameLength = cursor - name;
  skipSpaces();
  if (nameLength === 0 || !take(EQUALS)) return false;
  putSqueezed(changeCase(name, nameLength, CASE_LOWER, RECASED));

  const afterName = output;
  output = DECODED;
  skipSpaces();
  if (!(take(HASH) ? readBerValue() : readTextValue())) return false;
  const valueLength = changeCase(DECODED, output - DECODED, CASE_SIMPLE_LOWER, RECASED);
  output = afterName;
  putSqueezed(valueLength);
  skipSpaces();
  return true;
}

function hexDigit(byte: u32): u32 {
  if (byte - 0x30 < 10) return byte - 0x30;
  return (byte | 0x20) - 0x61 < 6 ? (byte & 7) + 9 : NOT_HEX;
}

/** Takes two hex digits. Without them it takes nothing and gives `NOT_HEX` or more. */
function takeHexPair(): u32 {
  if (end - cursor < 2) return NOT_HEX;
  const value = (hexDigit(load<u8>(cursor)) << 4) | hexDigit(load<u8>(cursor, 1));
  if (value < NOT_HEX) cursor += 2;
  return value;
}

function readTextValue(): bool {
  const isQuoted = take(QUOTE);
  while (!take(QUOTE)) {
    if (isQuoted ? peek() === END : endsValue(peek())) return !isQuoted;
    const isEscaped = take(BACKSLASH);
    if (peek() === END) return false;
    const byte = isEscaped && hexDigit(peek()) !== NOT_HEX ? takeHexPair() : <u32>load<u8>(cursor++);
    if (byte >= NOT_HEX) return false;
    put(byte);
  }
  return isQuoted;
}

/** The hex of one BER element: a type, a length in one byte or several, and exactly that much content. */
function readBerValue(): bool {
  const type = takeHexPair();
  let length = takeHexPair();
  if ((type | length) >= NOT_HEX) return false;
  if (length >= 0x80) {
    let lengthBytes = length & 0x7f;
    for (length = 0; lengthBytes > 0; lengthBytes--) {
      const byte = takeHexPair();
      if (byte >= NOT_HEX) return false;
      length = (length << 8) | byte;
    }
  }
  for (let byte = takeHexPair(); byte < NOT_HEX; byte = takeHexPair()) put(byte);
  return output - DECODED === length;
}

/** Writes the text in `RECASED`, trimmed and with single spaces. A text of only spaces keeps one. */
function putSqueezed(length: u32): void {
  output += 4;
  const start = output;
  let owesSpace = false;
  for (let i: u32 = 0; i < length; i++) {
    const byte = <u32>load<u8>(RECASED + i);
    if (byte !== SPACE) {
      if (owesSpace && output > start) put(SPACE);
      put(byte);
    }
    owesSpace = byte === SPACE;
  }
  if (owesSpace && output === start) put(SPACE);
  store<u32>(start - 4, output - start);
}

function after(counted: u32): u32 {
  return counted + 4 + load<u32>(counted);
}

function compareTexts(a: u32, b: u32): i32 {
  const shared = min(load<u32>(a), load<u32>(b));
  for (let i: u32 = 0; i < shared; i++) {
    const difference = <i32>load<u8>(a + i, 4) - <i32>load<u8>(b + i, 4);
    if (difference !== 0) return difference;
  }
  return load<i32>(a) - load<i32>(b);
}

function isBefore(pair: u32, other: u32): bool {
  spend(1);
  const byName = compareTexts(pair, other);
  return byName === 0 ? compareTexts(after(pair), after(other)) < 0 : byName < 0;
}

/** Writes an RDN's pairs in order and without repeats, by picking each time the least that is above the last. */
function writeSorted(pairsEnd: u32): void {
  for (let last: u32 = 0; ; ) {
    let least: u32 = 0;
    for (let pair = PAIRS; pair < pairsEnd; pair = after(after(pair))) {
      if ((last === 0 || isBefore(last, pair)) && (least === 0 || isBefore(pair, least))) least = pair;
    }
    if (least === 0) return;
    if (last !== 0) put(PLUS);
    for (let at = least + 4; at < after(least); at++) put(load<u8>(at));
    put(EQUALS);
    writeEscaped(after(least) + 4, load<u32>(after(least)));
    last = least;
  }
}

function writeEscaped(value: u32, length: u32): void {
  for (let i: u32 = 0; i < length; i++) {
    const byte = <u32>load<u8>(value + i);
    if (byte < SPACE || byte > 0x7e) {
      writeHexEscape(output, byte);
      output += 3;
      continue;
    }
    const isSyntax = byte === BACKSLASH || byte === QUOTE || endsValue(byte) || byte - 0x3c < 3; // < = >
    if (isSyntax || (i === 0 && (byte === HASH || byte === SPACE))) put(BACKSLASH);
    put(byte);
  }
}

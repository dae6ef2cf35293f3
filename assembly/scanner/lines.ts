// Reads a line that holds one JSON object, in one pass, and notes where the values of the wanted fields are.
// The whole line is checked, so a line that is accepted here is valid UTF-8 and valid JSON.

import { fieldOf, hasKeys, UNKNOWN_KEY } from "./keys";
import {
  ITEMS,
  RESULT_END,
  RESULT_ITEMS,
  RESULT_KIND,
  RESULT_SIZE,
  RESULT_START,
  RESULTS,
  VALUE_ABSENT,
  VALUE_OBJECT,
  VALUE_OTHER,
  VALUE_TEXT,
  VALUE_TEXTS,
} from "./layout";
import {
  byteAt,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  endOfPlainText,
  LINE_FEED,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  skipCharacter,
  skipColon,
  skipRestOfString,
  skipSpace,
  skipValue,
  UNUSUAL,
} from "./tokens";

let resultsEnd: u32 = RESULTS;
let skipsUnknownKeys = false;
let skipsPrefix = false;
let itemsTop: u32 = ITEMS;

export function configure(fieldCount: u32, unknownKeys: bool, prefix: bool): void {
  resultsEnd = RESULTS + fieldCount * RESULT_SIZE;
  skipsUnknownKeys = unknownKeys;
  skipsPrefix = prefix;
}

/** Returns the address of the line feed, negated if the line is unusual. */
export function scanLine(start: u32): i32 {
  for (let result: u32 = RESULTS; result < resultsEnd; result += RESULT_SIZE)
    store<u32>(result, VALUE_ABSENT, RESULT_KIND);
  itemsTop = ITEMS;
  let at = inline.always(skipSpace(start));
  while (skipsPrefix && byteAt(at) !== OPEN_BRACE && byteAt(at) !== LINE_FEED) at++;
  at = byteAt(at) === OPEN_BRACE ? readObject(at, 0) : UNUSUAL;
  if (at !== UNUSUAL) at = inline.always(skipSpace(at));
  return at !== UNUSUAL && byteAt(at) === LINE_FEED ? at : -abs(endOfLine(start));
}

/** Returns the address of the line feed, negated if the line is not valid UTF-8. */
export function endOfLine(at: u32): i32 {
  const lineFeeds = i8x16.splat(<i8>LINE_FEED);
  let sign = 1;
  while (true) {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    // A byte outside ASCII has its top bit set already.
    const stops =
      i8x16.bitmask(v128.or(i8x16.eq(low, lineFeeds), low)) |
      (i8x16.bitmask(v128.or(i8x16.eq(high, lineFeeds), high)) << 16);
    if (stops === 0) {
      at += 32;
      continue;
    }
    at += ctz(stops);
    if (byteAt(at) === LINE_FEED) return sign * <i32>at;
    const next = skipCharacter(at);
    if (next === UNUSUAL) sign = -1;
    at = max(next, at + 1);
  }
}

/** The recursion is only as deep as the wanted fields are. */
function readObject(at: u32, parent: u32): u32 {
  at = inline.always(skipSpace(at + 1));
  if (byteAt(at) === CLOSE_BRACE) return at + 1;
  while (true) {
    if (byteAt(at) !== QUOTE) return UNUSUAL;
    const key = at + 1;
    // A key with an escape is unusual, since it could be another way to write a wanted one.
    const keyEnd = inline.always(endOfPlainText(key));
    at = byteAt(keyEnd) === QUOTE ? inline.always(skipColon(keyEnd + 1)) : UNUSUAL;
    if (at === UNUSUAL) return UNUSUAL;

    const field = inline.always(fieldOf(parent, key, keyEnd - key));
    if (field !== UNKNOWN_KEY) at = inline.always(readField(at, field));
    else if (!skipsUnknownKeys) return UNUSUAL;
    else at = byteAt(at) === QUOTE ? inline.always(skipRestOfString(at + 1)) : skipValue(at, 0);
    if (at === UNUSUAL) return UNUSUAL;

    at = inline.always(skipSpace(at));
    if (byteAt(at) !== COMMA) return byteAt(at) === CLOSE_BRACE ? at + 1 : UNUSUAL;
    at = inline.always(skipSpace(at + 1));
  }
}

function readField(at: u32, field: u32): u32 {
  const result = RESULTS + field * RESULT_SIZE;
  // Parsers disagree on which of two equal keys counts.
  if (load<u32>(result, RESULT_KIND) !== VALUE_ABSENT) return UNUSUAL;

  const first = byteAt(at);
  if (first === QUOTE) {
    const end = inline.always(endOfPlainText(at + 1));
    if (byteAt(end) === QUOTE) return note(result, VALUE_TEXT, at + 1, end) + 1;
  } else if (first === OPEN_BRACE) {
    return note(result, VALUE_OBJECT, at, hasKeys(field) ? readObject(at, field) : skipValue(at, 0));
  } else if (first === OPEN_BRACKET) {
    store<u32>(result, itemsTop, RESULT_ITEMS);
    const end = readTexts(at);
    if (end !== UNUSUAL) return note(result, VALUE_TEXTS, at, end);
  }
  return note(result, VALUE_OTHER, at, skipValue(at, 0));
}

function note(result: u32, kind: u32, start: u32, end: u32): u32 {
  store<u32>(result, kind, RESULT_KIND);
  store<u32>(result, start, RESULT_START);
  store<u32>(result, end, RESULT_END);
  return end;
}

/** Lists the items of an array, if they are all strings without escapes. */
function readTexts(at: u32): u32 {
  const firstItem = itemsTop + 4;
  let item = firstItem;
  at = inline.always(skipSpace(at + 1));
  let hasMore = byteAt(at) !== CLOSE_BRACKET;
  while (hasMore) {
    if (byteAt(at) !== QUOTE) return UNUSUAL;
    const end = inline.always(endOfPlainText(at + 1));
    if (byteAt(end) !== QUOTE) return UNUSUAL;
    store<u32>(item, at + 1);
    store<u32>(item, end, 4);
    item += 8;
    at = inline.always(skipSpace(end + 1));
    hasMore = byteAt(at) === COMMA;
    if (hasMore) at = inline.always(skipSpace(at + 1));
  }
  if (byteAt(at) !== CLOSE_BRACKET) return UNUSUAL;
  store<u32>(itemsTop, (item - firstItem) >> 3);
  itemsTop = item;
  return at + 1;
}

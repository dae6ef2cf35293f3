// The wanted keys. Each field has a chain of its object's keys for each key length, so most other keys are ruled out by
// one load.

import { areEqual } from "../runtime/bytes";
import { KEYS, KEYS_SIZE, MAX_FIELDS, WINDOW } from "./layout";

export const UNKNOWN_KEY: u32 = 0;

const CHAINS_PER_FIELD: u32 = 64;
const HAS_KEYS: u32 = KEYS + MAX_FIELDS * CHAINS_PER_FIELD * 4;

// | next in the chain | field | length | bytes ... |
const KEY_NEXT = 0;
const KEY_FIELD = 4;
const KEY_LENGTH = 8;
const KEY_BYTES = 12;

let top: u32 = HAS_KEYS + MAX_FIELDS;

function chainOf(parent: u32, length: u32): u32 {
  return KEYS + ((parent * CHAINS_PER_FIELD + (length & (CHAINS_PER_FIELD - 1))) << 2);
}

/** Makes the text at the start of the window a key in `parent` that leads to `field`. False if there is no room. */
export function addKey(parent: u32, length: u32, field: u32): bool {
  const key = top;
  top = (key + KEY_BYTES + length + 3) & ~3;
  if (top > <u32>(KEYS + KEYS_SIZE) || field >= <u32>MAX_FIELDS) return false;
  const chain = chainOf(parent, length);
  store<u32>(key, load<u32>(chain), KEY_NEXT);
  store<u32>(key, field, KEY_FIELD);
  store<u32>(key, length, KEY_LENGTH);
  memory.copy(key + KEY_BYTES, WINDOW, length);
  store<u32>(chain, key);
  store<u8>(parent, 1, HAS_KEYS);
  return true;
}

export function hasKeys(field: u32): bool {
  return load<u8>(field, HAS_KEYS) !== 0;
}

export function fieldOf(parent: u32, text: u32, length: u32): u32 {
  for (let key = load<u32>(inline.always(chainOf(parent, length))); key !== 0; key = load<u32>(key, KEY_NEXT)) {
    const isEqual = load<u32>(key, KEY_LENGTH) === length && inline.always(areEqual(key + KEY_BYTES, text, length));
    if (isEqual) return load<u32>(key, KEY_FIELD);
  }
  return UNKNOWN_KEY;
}

// Making a JavaScript string costs more than scanning a whole line, and actions and index names repeat. So the binding
// keeps a string for each slot of this cache. A text has only one possible slot, so no input can make a lookup slow.

import { areEqual, hash } from "../runtime/bytes";
import { TEXT_CACHE, TEXT_CACHE_SLOTS, TEXT_SLOT_SIZE } from "./layout";

/** Returns the slot that holds the text, or its complement if the text has just replaced another there. */
export function cacheText(text: u32, length: u32): i32 {
  const slot = <u32>(inline.always(hash(text, length, 0)) >> 40) & (TEXT_CACHE_SLOTS - 1);
  const stored = TEXT_CACHE + slot * TEXT_SLOT_SIZE;
  // The length is stored plus one, so that an unused slot does not hold the empty text.
  if (load<u32>(stored) === length + 1 && inline.always(areEqual(stored + 4, text, length))) return slot;
  store<u32>(stored, length + 1);
  memory.copy(stored + 4, text, length);
  return ~slot;
}

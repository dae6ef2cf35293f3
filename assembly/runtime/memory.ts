// Where things lie in memory. After a policy has loaded, only `reserveTerms` allocates.
//
// | static data | input | lengths | spans | candidates | forms of DNs | case table |
// | other forms | positions | bytecode | tables sized by the policy | terms |
//
// Pages that are never touched cost nothing, so each area is sized for the worst case. Vector loads run up to 31 bytes
// past either end of a text, into the neighbouring area, and mask what they find there.

import { INPUT_SIZE, MAX_LENGTHS, MAX_TEXT_BYTES, REFUSED_MEMORY, SPAN_SIZE, SPANS } from "../layout";
import { refuse } from "./host";

/** Lower-casing may turn 2 bytes into 3, and a DN's normal form spends 3 on each of those. */
const FORM_SIZE: u32 = MAX_TEXT_BYTES * 5;

/** A second list of spans, for the case-folded forms of DNs. */
export const FOLDED_SPANS: u32 = SPANS + MAX_LENGTHS * SPAN_SIZE;
/** For each span of either list, the slot of a hash table that may hold it, or 0. */
export const CANDIDATES: u32 = FOLDED_SPANS + MAX_LENGTHS * SPAN_SIZE;

/** Other forms of several DNs, which are kept until they are matched together. */
export const DN_FORMS: u32 = CANDIDATES + MAX_LENGTHS * SPAN_SIZE * 2;
export const DN_FORMS_END: u32 = DN_FORMS + (1 << 15);

export const CASE_TABLE: u32 = DN_FORMS_END;
export const CASE_TABLE_SIZE: u32 = 1 << 17;

/** Other forms of the value that is being matched. */
export const RECASED: u32 = CASE_TABLE + CASE_TABLE_SIZE;
export const NORMAL: u32 = RECASED + FORM_SIZE;
export const DECODED: u32 = NORMAL + FORM_SIZE;
export const PAIRS: u32 = DECODED + FORM_SIZE;

/** The whole input in lower case, and five maps with a bit for each of its bytes. */
export const LOWERED: u32 = PAIRS + FORM_SIZE * 2;
export const BITMAPS: u32 = LOWERED + INPUT_SIZE + 64;
export const BITMAP_SIZE: u32 = INPUT_SIZE / 8 + 64;

export const POSITIONS: u32 = BITMAPS + BITMAP_SIZE * 5;
export const POSITIONS_END: u32 = POSITIONS + (1 << 19);

export const BYTECODE: u32 = POSITIONS_END;

const MAX_ADDRESS: u64 = 1 << 30;
let top: u32 = BYTECODE;

/** Takes zeroed room for `count` items permanently. */
export function allocate(count: u32, itemSize: u32): u32 {
  const start = top;
  const end = (<u64>start + <u64>count * itemSize + 31) & ~15;
  growTo(end);
  top = <u32>end;
  return start;
}

/** Growing is slow, so a caller that will allocate several times can grow once beforehand. */
export function growTo(end: u64): void {
  const missingPages = <i32>(end >> 16) + 1 - memory.size();
  if (end > MAX_ADDRESS || (missingPages > 0 && memory.grow(missingPages) < 0)) refuse(REFUSED_MEMORY);
}

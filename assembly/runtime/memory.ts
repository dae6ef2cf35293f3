// Where things lie in memory. Nothing is allocated after a policy has loaded, so the host's views stay valid.
//
// | static data | input | lengths | other forms | positions | terms | bytecode | tables sized by the policy |
//
// Pages that are never touched cost nothing, so each area is sized for the worst case. Vector loads run up to 31 bytes
// past either end of a text, into the neighbouring area, and mask what they find there.

import { INPUT_SIZE, LENGTHS, MAX_LENGTHS, MAX_TEXT_BYTES, REFUSED_MEMORY } from "../layout";
import { refuse } from "./host";

/** Lower-casing may turn 2 bytes into 3, and a DN's normal form spends 3 on each of those. */
const FORM_SIZE: u32 = MAX_TEXT_BYTES * 5;

/** Other forms of the value that is being matched. */
export const RECASED: u32 = LENGTHS + MAX_LENGTHS * 4;
export const NORMAL: u32 = RECASED + FORM_SIZE;
export const DECODED: u32 = NORMAL + FORM_SIZE;
export const PAIRS: u32 = DECODED + FORM_SIZE;

/** The whole input in lower case, and four maps with a bit for each of its bytes. */
export const LOWERED: u32 = PAIRS + FORM_SIZE * 2;
export const BITMAPS: u32 = LOWERED + INPUT_SIZE + 64;
export const BITMAP_SIZE: u32 = INPUT_SIZE / 8 + 64;

export const POSITIONS: u32 = BITMAPS + BITMAP_SIZE * 4;
export const POSITIONS_END: u32 = POSITIONS + (1 << 19);

export const TERMS: u32 = POSITIONS_END;
export const TERMS_END: u32 = TERMS + (3 << 20);

export const BYTECODE: u32 = TERMS_END;

const MAX_ADDRESS: u64 = 1 << 30;
let top: u32 = BYTECODE;

/** Takes zeroed room for `count` items permanently. */
export function allocate(count: u32, itemSize: u32): u32 {
  const start = top;
  const end = (<u64>start + <u64>count * itemSize + 31) & ~15;
  const missingPages = <i32>(end >> 16) + 1 - memory.size();
  if (end > MAX_ADDRESS || (missingPages > 0 && memory.grow(missingPages) < 0)) refuse(REFUSED_MEMORY);
  top = <u32>end;
  return start;
}

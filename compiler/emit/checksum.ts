// Computes the bytecode's checksum. The evaluator's `verify` computes the same one with SIMD, four words at a time.

import { HEADER_SECTIONS, MIX_HIGH } from "../../assembly/layout.js";

/** `words` is the whole bytecode. */
export function checksum(words: Uint32Array): number {
  const lanes = new Int32Array(4).fill(words.length * 4);
  for (let i = HEADER_SECTIONS / 4; i < words.length; i++) {
    const mixed = Math.imul(lanes[i & 3] ^ words[i], MIX_HIGH);
    lanes[i & 3] = (mixed << 15) | (mixed >>> 17);
  }
  return (lanes[0] + lanes[1] * 3 + lanes[2] * 5 + lanes[3] * 7) >>> 0;
}

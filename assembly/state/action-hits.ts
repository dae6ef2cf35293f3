// Receives the hits of an action, and sets a bit for each action set that contains it.

import { item, sizeOf } from "../bytecode/read";

let bits: u32 = 0;

/** Clears `size` bytes at this address, and records the next hits there. */
export function collectActionSets(address: u32, size: u32): void {
  bits = address;
  memory.fill(address, 0, size);
}

export function addToActionSets(sets: u32): void {
  for (let i: u32 = 0; i < sizeOf(sets); i++) {
    const set = item(sets, i);
    const at = bits + (set >> 3);
    store<u8>(at, <u32>load<u8>(at) | (1 << (set & 7)));
  }
}

// The floor's WebAssembly: one dense automaton, walked over the whole input.

/** The table holds the address of each next state's row, so a step is two loads and an addition. */
export function walk(text: u32, length: u32, classes: u32, start: u32): u32 {
  let state = start;
  for (const end = text + length; text < end; text++) {
    state = load<u32>(state + load<u8>(classes + load<u8>(text)));
  }
  return state;
}

// Walks an automaton over a text: two loads and one comparison for each byte.

import { contentOf, item, record, word } from "../bytecode/read";
import {
  DFA_CLASSES,
  DFA_FIRST_QUIET,
  DFA_OUTPUTS,
  DFA_ROW_SHIFT,
  DFA_ROWS,
  DFA_SIZE,
  DFA_START,
  DFAS,
} from "../layout";
import { takeHits } from "../state/hits";

/** In place of a scan's hits: stop at the first match. */
export const ONLY_TEST: u32 = 0;

/** Takes the hits of every output that the text reaches. With `ONLY_TEST` it says instead whether there is one. */
export function walk(id: u32, text: u32, length: u32, hitsByOutput: u32): bool {
  const dfa = record(DFAS, id, DFA_SIZE);
  const classes = contentOf(word(dfa + DFA_CLASSES));
  const rows = contentOf(word(dfa + DFA_ROWS));
  const outputs = contentOf(word(dfa + DFA_OUTPUTS));
  const rowShift = word(dfa + DFA_ROW_SHIFT);
  const firstQuiet = word(dfa + DFA_FIRST_QUIET);
  const end = text + length;

  // In bounds: `verify` checked every class, next state and output.
  let state = word(dfa + DFA_START);
  while (true) {
    if (state < firstQuiet) {
      if (state === 0) return false;
      if (hitsByOutput === ONLY_TEST) return true;
      takeHits(item(hitsByOutput, load<u16>(outputs + (state << 2))));
    }
    if (text === end) break;
    const column = rows + ((<u32>load<u8>(classes + load<u8>(text++))) << 1);
    state = load<u16>(column + (state << rowShift));
  }

  const output = <u32>load<u16>(outputs + (state << 2), 2);
  if (hitsByOutput !== ONLY_TEST && output !== 0) takeHits(item(hitsByOutput, output));
  return output !== 0;
}

// Writes an automaton. The dead state and the states that report a match come first, so that the evaluator's inner loop
// needs only one comparison to know when to stop.

import * as layout from "../../assembly/layout.js";
import type { ByteDfa } from "../automata/scanners.js";
import { Numbering } from "../collections.js";
import { tooLarge, type Writer } from "./writer.js";

const MAX_OUTPUTS = 0x10000;

export interface WrittenDfa {
  readonly id: number;
  /** The labels that each output stands for. Output 0 has none. */
  readonly outputs: readonly (readonly number[])[];
}

export function rowLength(dfa: ByteDfa): number {
  return 2 ** Math.ceil(Math.log2(dfa.classCount));
}

export function writeDfa(writer: Writer, dfa: ByteDfa): WrittenDfa {
  const states = Array.from({ length: dfa.stateCount }, (_, state) => state);
  const interrupts = (state: number): boolean => state === 0 || dfa.passing[state].length > 0;
  const interrupting = states.filter(interrupts);
  const order = [...interrupting, ...states.filter((state) => !interrupts(state))];
  const renumbered = new Uint16Array(dfa.stateCount);
  for (const [position, state] of order.entries()) renumbered[state] = position;

  const labelLists = new Numbering<readonly number[]>();
  const outputOf = (labels: readonly number[]): number => labelLists.of(labels.join(), () => labels);
  outputOf([]);

  const stride = rowLength(dfa);
  const rows = wholeVectors(dfa.stateCount * stride);
  const outputs = wholeVectors(dfa.stateCount * 2);
  for (const [position, state] of order.entries()) {
    for (let byteClass = 0; byteClass < dfa.classCount; byteClass++) {
      rows[position * stride + byteClass] = renumbered[dfa.next[state * dfa.classCount + byteClass]];
    }
    outputs[position * 2] = outputOf(dfa.passing[state]);
    outputs[position * 2 + 1] = outputOf(dfa.final[state]);
  }
  if (labelLists.items.length > MAX_OUTPUTS) throw tooLarge(`an automaton has more than ${MAX_OUTPUTS} outputs`);

  const id = writer.add(layout.DFAS, {
    [layout.DFA_CLASSES]: writer.bytes(dfa.byteClasses),
    [layout.DFA_ROWS]: writer.bytes(new Uint8Array(rows.buffer)),
    [layout.DFA_ROW_SHIFT]: Math.log2(stride) + 1,
    [layout.DFA_OUTPUTS]: writer.bytes(new Uint8Array(outputs.buffer)),
    [layout.DFA_OUTPUT_COUNT]: labelLists.items.length,
    [layout.DFA_START]: renumbered[dfa.start],
    [layout.DFA_FIRST_QUIET]: interrupting.length,
  });
  return { id, outputs: labelLists.items };
}

/** The verifier reads eight numbers at a time. */
function wholeVectors(count: number): Uint16Array<ArrayBuffer> {
  return new Uint16Array(Math.ceil(count / 8) * 8);
}

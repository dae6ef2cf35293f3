// Turns an automaton over characters into a table over the bytes of well-formed UTF-8.
//
// The automaton moves as soon as the bytes of a character determine its target, and then ignores the character's other
// continuation bytes. So only the characters that a pattern tells apart need extra states.

import { MAX_CODE_POINT } from "../patterns/syntax.js";
import { type Edges, endOfSpan, spanAt, symbolOf } from "./edges.js";
import type { Dfa } from "./types.js";

export interface ByteDfa {
  /** The class of each of the 256 bytes. */
  readonly byteClasses: Uint8Array;
  readonly classCount: number;
  /** State 0 is dead. */
  readonly stateCount: number;
  readonly start: number;
  /** At `state * classCount + class`. */
  readonly next: Uint16Array;
  /** By state: the labels that match, whatever follows, once it is entered. This includes the start state. */
  readonly passing: readonly (readonly number[])[];
  /** By state: the labels that match if the text ends there. */
  readonly final: readonly (readonly number[])[];
}

/** Each state has two lists of labels, and this limit lets the lists be numbered in 16 bits too. */
const MAX_STATES = 32_767;
const MAX_CELLS = 2 ** 21;

const FIRST_CONTINUATION = 0x80;
const FIRST_LEAD = 0xc0;
const CONTINUATION_COUNT = 64;
const BYTE_COUNT = 256;

/** By length: the first lead byte, the code points under one lead byte, and the code points of that length. */
const ENCODINGS = [
  { lead: 0xc0, size: 2 ** 6, first: 0x80, end: 0x800 },
  { lead: 0xe0, size: 2 ** 12, first: 0x800, end: 0x10000 },
  { lead: 0xf0, size: 2 ** 18, first: 0x10000, end: MAX_CODE_POINT + 1 },
];
type Encoding = (typeof ENCODINGS)[number];

/** Edges whose spans are bytes. */
type Row = Edges<number>;

/** Undefined if the table would be too big. */
export function toByteDfa(dfa: Dfa): ByteDfa | undefined {
  const inner = new InnerStates(dfa.states.length);
  const outerRows: Row[] = [];
  for (const [state, { edges }] of dfa.states.entries()) {
    outerRows.push(rowBetweenCharacters(state, edges, inner));
    if (dfa.states.length + inner.rows.length > MAX_STATES) return undefined;
  }
  const rows = outerRows.concat(inner.rows);
  const { byteClasses, firstBytes } = classify(rows);
  const classCount = firstBytes.length;
  if (rows.length * classCount > MAX_CELLS) return undefined;

  const next = new Uint16Array(rows.length * classCount);
  for (const [state, { starts, targets }] of rows.entries()) {
    for (let byteClass = 0, span = 0; byteClass < classCount; byteClass++) {
      while (endOfSpan(starts, span) <= firstBytes[byteClass]) span++;
      next[state * classCount + byteClass] = targets[span];
    }
  }
  const stateOf = (state: number) => dfa.states.at(state) ?? dfa.states[0];
  const passing = rows.map((_, state) => stateOf(state).passing);
  const final = rows.map((_, state) => stateOf(state).final);
  return { byteClasses, classCount, stateCount: rows.length, start: dfa.start, next, passing, final };
}

function rowBetweenCharacters(state: number, edges: Edges<number>, inner: InnerStates): Row {
  const lastAscii = spanAt(edges.starts, FIRST_CONTINUATION - 1);
  const row = { starts: edges.starts.slice(0, lastAscii + 1), targets: edges.targets.slice(0, lastAscii + 1) };
  extend(row, FIRST_CONTINUATION, state);
  const lastSpan = edges.starts.length - 1;
  if (edges.starts[lastSpan] <= FIRST_CONTINUATION) {
    extend(row, FIRST_LEAD, edges.targets[lastSpan]);
    return row;
  }
  for (const encoding of ENCODINGS) {
    for (let lead = 0; lead * encoding.size < encoding.end; lead++) {
      const target = inner.targetOfBlock(edges, encoding, lead * encoding.size, encoding.size);
      if (target !== undefined) extend(row, encoding.lead + lead, target);
    }
  }
  return row;
}

function extend(row: Row, byte: number, target: number): void {
  if (row.targets.at(-1) === target) return;
  row.starts.push(row.starts.length === 0 ? 0 : byte);
  row.targets.push(target);
}

/** The states in the middle of a character. */
class InnerStates {
  readonly rows: Row[] = [];
  readonly #ids = new Map<string, number>();
  readonly #firstId: number;

  constructor(firstId: number) {
    this.#firstId = firstId;
  }

  /** The state after the bytes that the code points of a block share. Undefined if no character has those bytes. */
  targetOfBlock(edges: Edges<number>, encoding: Encoding, block: number, size: number): number | undefined {
    const first = symbolOf(Math.max(block, encoding.first));
    const end = symbolOf(Math.min(block + size, encoding.end));
    if (first >= end) return undefined;
    const span = spanAt(edges.starts, first);
    if (endOfSpan(edges.starts, span) >= end) return edges.targets[span];

    const row: Row = { starts: [], targets: [] };
    const step = size / CONTINUATION_COUNT;
    for (let byte = 0; byte < CONTINUATION_COUNT; byte++) {
      const target = this.targetOfBlock(edges, encoding, block + byte * step, step);
      if (target !== undefined) extend(row, FIRST_CONTINUATION + byte, target);
    }
    const key = `${row.starts} ${row.targets}`;
    if (!this.#ids.has(key)) this.#ids.set(key, this.#firstId + this.rows.push(row) - 1);
    return this.#ids.get(key);
  }
}

/** Bytes share a class when every state treats them alike. */
function classify(rows: readonly Row[]): { byteClasses: Uint8Array; firstBytes: number[] } {
  const cutSet = new Set<number>();
  for (const { starts } of rows) for (const start of starts) cutSet.add(start);
  const cuts = [...cutSet].sort((a, b) => a - b);
  const treatedAlike = (a: number, b: number): boolean =>
    rows.every(({ starts, targets }) => targets[spanAt(starts, a)] === targets[spanAt(starts, b)]);

  const byteClasses = new Uint8Array(BYTE_COUNT);
  const firstBytes: number[] = [];
  for (const [position, cut] of cuts.entries()) {
    const known = firstBytes.findIndex((byte) => treatedAlike(byte, cut));
    byteClasses.fill(known >= 0 ? known : firstBytes.push(cut) - 1, cut, cuts[position + 1]);
  }
  return { byteClasses, firstBytes };
}

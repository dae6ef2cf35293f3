// Writes one of a matcher's hash tables, with a filter that rejects most texts before they are hashed.

import * as layout from "../../assembly/layout.js";
import { listIn } from "../collections.js";
import { buildPerfectHash, wordAt } from "./perfect-hash.js";
import type { Writer } from "./writer.js";

export type Anchor = "literal" | "prefix" | "suffix";

export interface TableEntry {
  readonly key: string;
  readonly hits: readonly number[];
  readonly scans: readonly number[];
}

const encoder = new TextEncoder();
const FULL_BYTES = new Uint8Array(8).fill(0xff);

export function writeTable(writer: Writer, anchor: Anchor, entries: readonly TableEntry[]): number {
  if (entries.length === 0) return layout.NONE;
  const keys = entries.map(({ key }) => encoder.encode(key));
  const { seed, displacements, keyBySlot, lowHashes } = buildPerfectHash(keys);

  const firstSlot = writer.count(layout.SLOTS);
  for (const position of keyBySlot) {
    const entry = position < 0 ? undefined : entries[position];
    writeSlot(writer, entry, entry ? lowHashes[position] : 0);
  }
  return writer.add(layout.TABLES, {
    [layout.TABLE_EDGES]: writer.list(anchor === "literal" ? lengthBits(keys) : probeLists(writer, keys, anchor)),
    [layout.TABLE_SEED]: seed,
    [layout.TABLE_DISPLACEMENTS]: writer.list(displacements),
    [layout.TABLE_FIRST_SLOT]: firstSlot,
    [layout.TABLE_SLOT_COUNT]: keyBySlot.length,
  });
}

/** Writes the table `NONE`. Its filter rejects every text, whether it is read as bits or as lists. */
export function writeEmptyTable(writer: Writer): void {
  writer.add(layout.TABLES, {
    [layout.TABLE_EDGES]: writer.list(new Array(layout.EDGE_COUNT).fill(layout.EMPTY)),
    [layout.TABLE_DISPLACEMENTS]: writer.list([0]),
    [layout.TABLE_FIRST_SLOT]: writeSlot(writer, undefined, 0),
    [layout.TABLE_SLOT_COUNT]: 1,
  });
}

function writeSlot(writer: Writer, entry: TableEntry | undefined, hash: number): number {
  // The key and its hits go side by side, so that they share a cache line.
  return writer.add(layout.SLOTS, {
    [layout.SLOT_HASH]: hash,
    [layout.SLOT_KEY]: writer.text(entry?.key ?? ""),
    [layout.SLOT_HITS]: writer.list(entry?.hits ?? []),
    [layout.SLOT_SCANS]: writer.list(entry?.scans ?? []),
  });
}

function edgeOf(key: Uint8Array, anchor: Anchor): number {
  return (key.at(anchor === "suffix" ? -1 : 0) ?? 0) % layout.EDGE_COUNT;
}

/** For each first byte, a bit for each length that a key has. */
function lengthBits(keys: readonly Uint8Array[]): Uint32Array {
  const edges = new Uint32Array(layout.EDGE_COUNT);
  for (const key of keys) edges[edgeOf(key, "literal")] |= 1 << (key.length % 32);
  return edges;
}

function probeLists(writer: Writer, keys: readonly Uint8Array[], anchor: Anchor): number[] {
  const byEdge = Array.from({ length: layout.EDGE_COUNT }, () => new Map<number, Uint8Array[]>());
  for (const key of keys) listIn(byEdge[edgeOf(key, anchor)], key.length).push(key);
  return byEdge.map((byLength) => {
    const shortestFirst = [...byLength].sort(([a], [b]) => a - b);
    return writer.list(shortestFirst.flatMap(([length, alike]) => probe(length, alike, anchor)));
  });
}

/** Returns the keys' length, a mask of the bits that they share in their innermost eight bytes, and those bits. */
function probe(length: number, keys: readonly Uint8Array[], anchor: Anchor): number[] {
  const start = anchor === "prefix" ? length - 8 : 0;
  const inKey = FULL_BYTES.subarray(0, length);
  const masks = [0, 4].map((half) => {
    const first = wordAt(keys[0], start + half);
    const differing = keys.reduce((bits, key) => bits | (wordAt(key, start + half) ^ first), 0);
    return wordAt(inKey, Math.min(start, 0) + half) & ~differing;
  });
  return [length, ...masks, wordAt(keys[0], start) & masks[0], wordAt(keys[0], start + 4) & masks[1]];
}

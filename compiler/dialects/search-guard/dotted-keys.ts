// Node settings, and all files of Search Guard 6, are flattened to dotted keys: `a.b: 1` is `a: {b: 1}`.

import type { MapEntry, Node } from "../../sources/document.js";

/** A key with more dots than this is split no further. No setting lies that deep. */
const MAX_SPLITS = 8;

/** The same entries, with each dotted key nested and the maps of one key joined. */
export function nestDottedKeys(entries: readonly MapEntry[], splitsLeft = MAX_SPLITS): MapEntry[] {
  if (splitsLeft === 0) return [...entries];
  const byKey = new Map<string, MapEntry[]>();
  for (const entry of entries.map(splitOnce)) {
    const same = byKey.get(entry.key);
    if (same) same.push(entry);
    else byKey.set(entry.key, [entry]);
  }
  return [...byKey.values()].map((same) => {
    // A key may hold a value and have keys below it too. The servers look for the value.
    const plain = same.find(({ value }) => value.kind !== "map");
    if (plain) return plain;
    const inner = same.flatMap(({ value }) => (value.kind === "map" ? value.entries : []));
    const value: Node = { kind: "map", entries: nestDottedKeys(inner, splitsLeft - 1), place: same[0].value.place };
    return { ...same[0], value };
  });
}

function splitOnce(entry: MapEntry): MapEntry {
  const { key, place } = entry;
  const dot = key.indexOf(".");
  if (dot < 0) return entry;
  const inner = { ...entry, key: key.slice(dot + 1) };
  return { key: key.slice(0, dot), place, value: { kind: "map", entries: [inner], place } };
}

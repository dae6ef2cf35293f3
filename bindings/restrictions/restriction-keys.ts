// Search Guard stores each kind of restriction in a map, under its index pattern and under the indices that the pattern
// resolves to. A shard reads one key: its index, else `*`, else the first pattern that matches. The rest is lost.

import type { Catalog } from "../catalog/catalog.js";
import { mergeGroupsOn } from "../decide/actions.js";
import { allNames } from "../decide/targets.js";
import { RolecastError } from "../error.js";
import type { RoleSet } from "../users/role-set.js";

/** What a subject's map of one kind is like, for one catalog. */
interface KeyMap {
  readonly catalog: Catalog | undefined;
  /** The patterns that match some alias, and so resolve to the indices of aliases only. */
  readonly ofAliases: ReadonlySet<string>;
  bucketCount?: number;
}

const keyMaps = new WeakMap<RoleSet, Map<number, KeyMap>>();

/** The merge groups whose restriction of this kind does not count on the index with these names. */
export function lostToOtherKeys(roleSet: RoleSet, names: readonly string[], kind: number): number[] {
  const competing = keysOn(roleSet, names, kind);
  if (new Set(competing).size < 2) return [];
  const keyMap = keyMapOf(roleSet, kind);
  let kept = resolvingTo(roleSet, names, kind, keyMap);
  if (kept.length === 0) {
    kept = [competing.includes("*") ? "*" : firstInMap(competing, bucketCount(roleSet, kind, keyMap), names[0])];
  }
  return mergeGroupsOn(roleSet, names, kind).filter((group) => !kept.includes(roleSet.keyText(group)));
}

function keysOn(roleSet: RoleSet, names: readonly string[] | undefined, kind: number): string[] {
  return mergeGroupsOn(roleSet, names, kind).map((group) => roleSet.keyText(group));
}

/** The cluster resolves the patterns, and of their syntax it knows only `*`. */
function resolvingTo(roleSet: RoleSet, [index, ...aliases]: readonly string[], kind: number, keyMap: KeyMap): string[] {
  const byName = keysOn(roleSet, [index], kind).filter((text) => !/^\/|\?/.test(text) && !keyMap.ofAliases.has(text));
  return [...byName, ...keysOn(roleSet, aliases, kind)];
}

function keyMapOf(roleSet: RoleSet, kind: number): KeyMap {
  const { catalog } = roleSet.evaluator;
  const byKind = keyMaps.get(roleSet) ?? new Map<number, KeyMap>();
  const known = byKind.get(kind);
  if (known && known.catalog === catalog) return known;
  const aliases = [...(catalog?.related.values() ?? [])].filter((entry) => entry.kind !== "index");
  const names = aliases.map(({ name }) => name);
  // `_all` is no wildcard, and always resolves to every index.
  const keyMap = { catalog, ofAliases: new Set(keysOn(roleSet, names, kind).filter((text) => text !== "_all")) };
  keyMaps.set(roleSet, byKind.set(kind, keyMap));
  return keyMap;
}

/** Java's `HashMap` has 16 buckets or more, and is at most three quarters full. */
function bucketCount(roleSet: RoleSet, kind: number, keyMap: KeyMap): number {
  if (keyMap.bucketCount) return keyMap.bucketCount;
  const keys = new Set(keysOn(roleSet, undefined, kind));
  for (const entry of keyMap.catalog?.entries.values() ?? []) {
    roleSet.evaluator.wasm.resetBudget();
    if (entry.kind === "index" && resolvingTo(roleSet, allNames(entry), kind, keyMap).length > 0) keys.add(entry.name);
  }
  keyMap.bucketCount = Math.max(16, 2 ** Math.ceil(Math.log2(Math.floor(keys.size / 0.75 + 1))));
  return keyMap.bucketCount;
}

function firstInMap(texts: readonly string[], buckets: number, index: string): string {
  const bucketOf = (text: string): number => javaHash(text) & (buckets - 1);
  const [first, second] = [...new Set(texts)].sort((a, b) => bucketOf(a) - bucketOf(b));
  if (bucketOf(first) < bucketOf(second)) return first;
  const message = `the server may restrict \`${index}\` by either \`${first}\` or \`${second}\`: change the patterns so that only one matches it`;
  throw new RolecastError("ambiguous-restriction", message);
}

function javaHash(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (hash * 31 + text.charCodeAt(i)) | 0;
  return hash ^ (hash >>> 16);
}

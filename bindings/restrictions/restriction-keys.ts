// Search Guard files each kind of restriction in a map, under its index pattern and under the indices that the pattern
// resolves to. A shard reads one key: its index, else `*`, else the first pattern that matches. The rest is lost.

import type { Catalog } from "../catalog/catalog.js";
import { poolsOn } from "../decide/actions.js";
import { allNames } from "../decide/targets.js";
import { RolecastError } from "../error.js";
import type { Holder } from "../users/role-set.js";

/** What a subject's map of one kind is like, for one catalog. */
interface Survey {
  readonly catalog: Catalog | undefined;
  /** The patterns that match some alias, and so resolve to the indices of aliases only. */
  readonly ofAliases: ReadonlySet<string>;
  bucketCount?: number;
}

const surveys = new WeakMap<Holder, Map<number, Survey>>();

/** The pools whose restriction of this kind does not count on the index with these names. */
export function lostToOtherKeys(holder: Holder, names: readonly string[], kind: number): number[] {
  const rivals = keysOn(holder, names, kind);
  if (new Set(rivals).size < 2) return [];
  const survey = surveyOf(holder, kind);
  let kept = resolvingTo(holder, names, kind, survey);
  if (kept.length === 0) {
    kept = [rivals.includes("*") ? "*" : firstInMap(rivals, bucketCount(holder, kind, survey), names[0])];
  }
  return poolsOn(holder, names, kind).filter((pool) => !kept.includes(holder.keyText(pool)));
}

function keysOn(holder: Holder, names: readonly string[] | undefined, kind: number): string[] {
  return poolsOn(holder, names, kind).map((pool) => holder.keyText(pool));
}

/** The cluster resolves the patterns, and of their syntax it knows only `*`. */
function resolvingTo(holder: Holder, [index, ...aliases]: readonly string[], kind: number, survey: Survey): string[] {
  const byName = keysOn(holder, [index], kind).filter((text) => !/^\/|\?/.test(text) && !survey.ofAliases.has(text));
  return [...byName, ...keysOn(holder, aliases, kind)];
}

function surveyOf(holder: Holder, kind: number): Survey {
  const { catalog } = holder.evaluator;
  const byKind = surveys.get(holder) ?? new Map<number, Survey>();
  const known = byKind.get(kind);
  if (known && known.catalog === catalog) return known;
  const aliases = [...(catalog?.related.values() ?? [])].filter((entry) => entry.kind !== "index");
  const names = aliases.map(({ name }) => name);
  // `_all` is no wildcard, and always resolves to every index.
  const survey = { catalog, ofAliases: new Set(keysOn(holder, names, kind).filter((text) => text !== "_all")) };
  surveys.set(holder, byKind.set(kind, survey));
  return survey;
}

/** Java's `HashMap` has 16 buckets or more, and is at most three quarters full. */
function bucketCount(holder: Holder, kind: number, survey: Survey): number {
  if (survey.bucketCount) return survey.bucketCount;
  const keys = new Set(keysOn(holder, undefined, kind));
  for (const entry of survey.catalog?.entries.values() ?? []) {
    holder.evaluator.wasm.resetBudget();
    if (entry.kind === "index" && resolvingTo(holder, allNames(entry), kind, survey).length > 0) keys.add(entry.name);
  }
  survey.bucketCount = Math.max(16, 2 ** Math.ceil(Math.log2(Math.floor(keys.size / 0.75 + 1))));
  return survey.bucketCount;
}

function firstInMap(texts: readonly string[], buckets: number, index: string): string {
  const bucketOf = (text: string): number => javaHash(text) & (buckets - 1);
  const [first, second] = [...new Set(texts)].sort((a, b) => bucketOf(a) - bucketOf(b));
  if (bucketOf(first) < bucketOf(second)) return first;
  const message = `the server may restrict \`${index}\` by either \`${first}\` or \`${second}\`: let only one match it`;
  throw new RolecastError("ambiguous-restriction", message);
}

function javaHash(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (hash * 31 + text.charCodeAt(i)) | 0;
  return hash ^ (hash >>> 16);
}

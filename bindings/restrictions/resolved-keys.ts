// OpenSearch 2 keeps a map for each kind of restriction. It has the cluster resolve each index pattern, and stores the
// restriction under every index that results, or under the pattern itself if none does. A shard then reads any one key
// that matches its index. The cluster knows only `*`, and leaves hidden indices out, so a restriction can get lost.

import { FLAG_MAY_LOSE } from "../../assembly/layout.js";
import type { Catalog, CatalogEntry } from "../catalog/catalog.js";
import { isHidden } from "../catalog/expand.js";
import { mergeGroupsOn } from "../decide/actions.js";
import { RolecastError } from "../error.js";
import type { RoleSet } from "../users/role-set.js";

/** The grants with one index pattern and the same restrictions. */
interface Entry {
  readonly group: number;
  readonly pattern: string;
  /** The key under which the shard can find it. Undefined if it is stored only under other indices. */
  readonly key: string | undefined;
  readonly rules: readonly number[];
}

/** For each set of roles, the merge groups whose pattern resolves to some index of the catalog. */
const resolvedGroups = new WeakMap<RoleSet, { catalog: Catalog; groups: Set<number> }>();

/** Throws if the server could take either of two different restrictions. */
export function lostToResolvedKeys(
  roleSet: RoleSet,
  names: readonly string[],
  kinds: readonly number[],
  lifts: boolean,
): [group: number, kind: number][] {
  const entries = entriesOn(roleSet, names);
  return kinds.flatMap((kind, position) => {
    const restricting = entries.filter(({ rules }) => rules[position] !== 0);
    const liftedKeys = lifts ? entries.filter(({ rules }) => rules[position] === 0).map(({ key }) => key) : [];
    const kept = restricting.filter(({ key }) => key !== undefined && !liftedKeys.includes(key));
    demandOneOutcome(kept, position, names[0]);
    return restricting.filter((entry) => !kept.includes(entry)).map(({ group }): [number, number] => [group, kind]);
  });
}

function entriesOn(roleSet: RoleSet, [index, ...parents]: readonly string[]): Entry[] {
  const listed = roleSet.evaluator.catalog?.entries.get(index);
  const throughParents = mergeGroupsOn(roleSet, parents, FLAG_MAY_LOSE);
  const groups = new Set([...throughParents, ...mergeGroupsOn(roleSet, [index], FLAG_MAY_LOSE)]);
  return [...groups].map((group) => {
    const pattern = roleSet.keyText(group);
    const { rules } = roleSet.evaluator.key(group);
    if (throughParents.includes(group) || clusterFinds(pattern, listed)) return { group, pattern, key: index, rules };
    return { group, pattern, key: resolvesElsewhere(roleSet, group) ? undefined : pattern, rules };
  });
}

/** Whether the cluster resolves a pattern to an index whose name it matches. An unlisted index counts as visible. */
function clusterFinds(pattern: string, index: CatalogEntry | undefined): boolean {
  if (/^\/.*\/$|\?/s.test(pattern)) return false;
  return index === undefined || !isHidden(index) || !pattern.includes("*") || pattern.startsWith(".");
}

function resolvesElsewhere(roleSet: RoleSet, group: number): boolean {
  const { catalog, wasm } = roleSet.evaluator;
  if (catalog === undefined) return false;
  const known = resolvedGroups.get(roleSet);
  if (known?.catalog === catalog) return known.groups.has(group);

  const groups = new Set<number>();
  for (const entry of catalog.entries.values()) {
    wasm.resetBudget();
    for (const each of mergeGroupsOn(roleSet, [entry.name], FLAG_MAY_LOSE)) {
      if (!groups.has(each) && (entry.kind !== "index" || clusterFinds(roleSet.keyText(each), entry))) groups.add(each);
    }
  }
  resolvedGroups.set(roleSet, { catalog, groups });
  return groups.has(group);
}

/** Which key the shard reads depends on the other indices of the request, so all of them must hold the same. */
function demandOneOutcome(kept: readonly Entry[], position: number, index: string): void {
  const rulesUnder = (key: string | undefined): string => {
    const rules = kept.filter((entry) => entry.key === key).map((entry) => entry.rules[position]);
    return [...new Set(rules)].sort().join();
  };
  const [first, ...others] = new Map(kept.map((entry) => [entry.key, entry])).values();
  const second = others.find(({ key }) => rulesUnder(key) !== rulesUnder(first.key));
  if (second === undefined) return;
  const choice = `the restrictions for \`${first.pattern}\` or those for \`${second.pattern}\``;
  const message = `the server may apply either ${choice} to \`${index}\`: use no wildcard but \`*\` in these patterns`;
  throw new RolecastError("ambiguous-restriction", message);
}

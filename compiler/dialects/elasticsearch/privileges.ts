// Resolves the name of a privilege, or a raw action pattern, to the actions that it stands for.

import type { ClusterGrant, Privilege } from "../../model.js";
import { complement, intersection, NOTHING, type Syntax } from "../../patterns/syntax.js";
import type { Text } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { didYouMean, listOf } from "../../sources/suggest.js";
import { once } from "../once.js";
import { readPattern, tablePatterns } from "./patterns.js";
import actionTable from "./tables/actions.json" with { type: "json" };
import clusterTable from "./tables/cluster-privileges.json" with { type: "json" };
import indexTable from "./tables/index-privileges.json" with { type: "json" };

type Named = ReadonlyMap<string, Omit<Privilege, "place">>;

export const indexPrivileges = once((): Named => {
  const { mappingUpdates } = actionTable;
  const plainIndexActions = tablePatterns(mappingUpdates.actions);
  const named = Object.entries(indexTable.privileges).map(([name, { actions, selectors }]) => {
    const syntax = tablePatterns(actions);
    return {
      name,
      actions: selectors.includes("data") ? syntax : NOTHING,
      ...(selectors.includes("failures") && { failureActions: syntax }),
      ...(mappingUpdates.privileges.includes(name) && { plainIndexActions }),
    };
  });
  return new Map(named.map((privilege) => [privilege.name, privilege]));
});

export const clusterPrivileges = once((): Named => {
  const table: Record<string, { actions: string[]; except?: string[] }> = clusterTable.privileges;
  const named = Object.entries(table).map(([name, { actions, except = [] }]) => ({
    name,
    actions: intersection([tablePatterns(actions), complement(tablePatterns(except))]),
  }));
  return new Map(named.map((privilege) => [privilege.name, privilege]));
});

const ownApiKeyActions = once(() => tablePatterns(actionTable.ownApiKeys));

const LEVELS = {
  index: { named: indexPrivileges, prefixes: actionTable.indexPrefixes, other: "cluster" },
  cluster: { named: clusterPrivileges, prefixes: actionTable.clusterPrefixes, other: "index" },
} as const;

export function isForFailuresOnly(privilege: Privilege): boolean {
  return privilege.actions === NOTHING && privilege.failureActions !== undefined;
}

/** One for each policy: a raw pattern that many roles list gets one tree, which the emitter then compiles once. */
export class PrivilegeReader {
  readonly #report: Report;
  readonly #rawActions = new Map<string, Syntax>();

  constructor(report: Report) {
    this.#report = report;
  }

  index(name: Text): Privilege {
    return this.#resolve(name, "index");
  }

  cluster(name: Text): ClusterGrant {
    const privilege = this.#resolve(name, "cluster");
    if (name.text.toLowerCase() !== "manage_own_api_key") return { privilege };
    return { privilege: { ...privilege, actions: ownApiKeyActions() }, condition: { kind: "own" } };
  }

  remoteCluster({ text, place }: Text): Privilege {
    if (clusterTable.remote.includes(text.toLowerCase())) return this.#resolve({ text, place }, "cluster");
    const message = `the privilege \`${text}\` is not allowed for a remote cluster`;
    this.#report.error(place, "remote-privilege", message, `expected ${listOf(clusterTable.remote)}`);
    return { name: text, place, actions: NOTHING };
  }

  #resolve({ text, place }: Text, level: keyof typeof LEVELS): Privilege {
    const { named, prefixes } = LEVELS[level];
    const lowered = text.toLowerCase();
    const found = named().get(lowered);
    if (found !== undefined) return { ...found, name: text, place };
    if (!prefixes.some((prefix) => lowered.startsWith(prefix))) {
      this.#report.error(place, "unknown-privilege", `unknown ${level} privilege \`${text}\``, hintFor(lowered, level));
      return { name: text, place, actions: NOTHING };
    }
    // The server appends `*`, so that an action covers its shard-level parts.
    const actions = this.#rawActions.get(lowered) ?? readPattern({ text: `${lowered}*`, place }, this.#report).syntax;
    if (actions !== NOTHING) this.#rawActions.set(lowered, actions);
    return { name: text, place, actions };
  }
}

function hintFor(name: string, level: keyof typeof LEVELS): string {
  const { named, prefixes, other } = LEVELS[level];
  if (name === "*") return "did you mean `all`?";
  if (name.includes(",")) return "list each privilege as an item of its own";
  if (LEVELS[other].named().has(name)) return `it is a privilege of the ${other} level`;
  return (
    didYouMean(name, named().keys()) ?? `expected a privilege's name, or an action that starts with ${listOf(prefixes)}`
  );
}

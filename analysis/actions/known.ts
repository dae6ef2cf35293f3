// The action names that real servers have. Plugins add more, so the list can prove a name right but seldom wrong.

import type { Dialect } from "../../bindings/index.js";
import { matches, type Syntax } from "../../compiler/internal.js";
import table from "./known.json" with { type: "json" };

export const KNOWN_ACTIONS: readonly string[] = table.groups.flatMap(({ actions }) => actions).sort();

const dialectsByAction = new Map<string, readonly string[]>(
  table.groups.flatMap(({ dialects, actions }) => actions.map((action) => [action, dialects])),
);

export function existsIn(dialect: Dialect, action: string): boolean {
  return dialectsByAction.get(action)?.includes(dialect) ?? false;
}

/** Servers derive names such as `indices:data/write/bulk[s][p]` from a known one at run time. */
export function isKnownAction(action: string): boolean {
  return dialectsByAction.has(action) || dialectsByAction.has(action.replace(/(?:\[[^\][]+\])+$/, ""));
}

const found = new WeakMap<Syntax, readonly string[]>();

export function knownActionsIn(actions: Syntax): readonly string[] {
  const known = found.get(actions) ?? KNOWN_ACTIONS.filter((action) => matches(actions, action));
  found.set(actions, known);
  return known;
}

// The action names that real servers have. Plugins add more, so the list can prove a name right but seldom wrong.

import { matches, type Syntax } from "../../compiler/internal.js";
import table from "./known.json" with { type: "json" };

export const KNOWN_ACTIONS: readonly string[] = table.actions;

const knownNames = new Set(KNOWN_ACTIONS);

/** Servers derive names such as `indices:data/write/bulk[s][p]` from a known one at run time. */
export function isKnownAction(action: string): boolean {
  return knownNames.has(action) || knownNames.has(action.replace(/(?:\[[^\][]+\])+$/, ""));
}

const found = new WeakMap<Syntax, readonly string[]>();

export function knownActionsIn(actions: Syntax): readonly string[] {
  const known = found.get(actions) ?? KNOWN_ACTIONS.filter((action) => matches(actions, action));
  found.set(actions, known);
  return known;
}

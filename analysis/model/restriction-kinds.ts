// The actions that the lints about restrictions and escalation look for in an entry.

import type { IndexGrant, Privilege } from "../../compiler/internal.js";
import { knownActionsIn } from "../actions/known.js";

export const SEARCH = "indices:data/read/search";
export const DELETE_INDEX = "indices:admin/delete";
export const WRITES = ["indices:data/write/index", "indices:data/write/update", "indices:data/write/delete"];

/** The first of the entry's privileges that has one of these actions. */
export function privilegeWith({ privileges }: IndexGrant, wanted: readonly string[]): Privilege | undefined {
  return privileges.find(({ actions }) => wanted.some((action) => knownActionsIn(actions).includes(action)));
}

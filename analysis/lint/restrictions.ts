// What the lints about document and field restrictions share.

import type { Place } from "../../compiler/diagnostics.js";
import type { IndexGrant, Privilege } from "../../compiler/model.js";
import { knownActionsIn } from "../actions.js";
import { hidesFields } from "../fields.js";

export const SEARCH = "indices:data/read/search";
export const WRITES = ["indices:data/write/index", "indices:data/write/update", "indices:data/write/delete"];

export interface Restriction {
  readonly kind: "document query" | "field restriction" | "field mask";
  readonly place: Place;
}

export function restrictionsOf({ query, fields, maskedFields = [] }: IndexGrant): Restriction[] {
  const restrictions: Restriction[] = [];
  if (query) restrictions.push({ kind: "document query", place: query.place });
  if (fields && hidesFields(fields)) restrictions.push({ kind: "field restriction", place: fields.place });
  if (maskedFields.length > 0) restrictions.push({ kind: "field mask", place: maskedFields[0].place });
  return restrictions;
}

/** The first of the entry's privileges that has one of these actions. */
export function privilegeWith({ privileges }: IndexGrant, wanted: readonly string[]): Privilege | undefined {
  return privileges.find(({ actions }) => wanted.some((action) => knownActionsIn(actions).includes(action)));
}

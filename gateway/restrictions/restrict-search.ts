// Applies a user's restrictions to the body of a search.

import type { JsonObject } from "../../bindings/index.js";
import { isObject } from "../../bindings/internal.js";
import type { FieldAccess } from "./field-access.js";
import { filteredQuery, withFilterInScoreFunctions } from "./score-functions.js";
import { restrictFields } from "./search-fields.js";

export interface Restrictions {
  /** The query that documents must match. */
  readonly filter?: JsonObject;
  /** Present if any field may be hidden or masked. */
  readonly fields?: FieldAccess;
}

export function isRestricted({ filter, fields }: Restrictions): boolean {
  return filter !== undefined || fields !== undefined;
}

/** The filter is added last, because a role's query may use fields that the user cannot. */
export function restrictSearch(body: JsonObject, { filter, fields }: Restrictions): JsonObject {
  const allowed = fields ? restrictFields(body, fields) : body;
  if (filter === undefined) return allowed;
  const filtered = withFilterInScoreFunctions(allowed, filter);
  filtered.query = filteredQuery(filtered.query, filter);
  const { query = { match_all: {} }, highlight } = allowed;
  // Otherwise the terms of the role's query would be highlighted too.
  if (isObject(highlight)) filtered.highlight = { highlight_query: query, ...highlight };
  return filtered;
}

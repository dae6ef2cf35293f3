// Where two entries restrict one index, Search Guard and OpenSearch may keep only one of the two restrictions.

import type { IndexGrant, Model } from "../../../compiler/internal.js";
import type { RoleProbes } from "../../model/probe.js";
import { SEARCH } from "../../model/restriction-kinds.js";
import { type Restriction, traceRestrictions } from "../../model/restrictions.js";
import { asRoles, type Conflict, conflictLint, type Entry } from "./conflicting-entries.js";

export const lostRestrictions = conflictLint({
  code: "lost-restriction",
  verb: "makes the server drop",
  fix: "let no two patterns with such restrictions match one index, or put both restrictions in one entry",
  mayConflict: mayDisplace,
  prepareCheck,
});

function mayDisplace({ switches }: Model, restricted: Entry, { kind }: Restriction, other: Entry): boolean {
  const canCollide = switches.restrictionsByKey || (restricted.role === other.role && other.grant.slot !== undefined);
  if (!canCollide || !other.restrictions.some((each) => each.kind === kind)) return false;
  // An exclusion that voids a list of shown fields has a finding of its own.
  if (kind === "field restriction" && other.grant.fields?.hidden && !restricted.grant.fields?.hidden) return false;
  return !isSame(restricted.grant, other.grant, kind);
}

/** Nothing is lost with one of two equal restrictions. */
function isSame(a: IndexGrant, b: IndexGrant, kind: Restriction["kind"]): boolean {
  const [first, second] = [a, b].map(({ query, fields, maskedFields }) => {
    if (kind === "document query") return JSON.stringify(query?.template);
    return JSON.stringify((kind === "field mask" ? maskedFields : fields?.written)?.map(({ text }) => text).sort());
  });
  return first === second;
}

function prepareCheck(probes: RoleProbes, restricted: Entry, { kind }: Restriction, conflict: Conflict): () => boolean {
  const trace = traceRestrictions(probes, asRoles(restricted, conflict), kind);
  return () => {
    const counting = trace({ action: SEARCH, indices: [conflict.index] }) ?? [];
    return counting.includes(conflict.entry.grant) && !counting.includes(restricted.grant);
  };
}

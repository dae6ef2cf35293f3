// Where two entries restrict one index, Search Guard and OpenSearch may keep only one of the two restrictions.

import type { IndexGrant, Model } from "../../../compiler/internal.js";
import type { RoleProbes } from "../../model/probe.js";
import { SEARCH } from "../../model/restriction-kinds.js";
import { type Restriction, traceRestrictions } from "../../model/restrictions.js";
import { asRoles, type Entry, type Rival, rivalryLint } from "./rival-entries.js";

export const lostRestrictions = rivalryLint({
  code: "lost-restriction",
  verb: "makes the server drop",
  fix: "let no two patterns with such restrictions match one index, or put both restrictions in one entry",
  isSuspect: mayDisplace,
  trial,
});

function mayDisplace({ switches }: Model, victim: Entry, { kind }: Restriction, other: Entry): boolean {
  const canCollide = switches.restrictionsByKey || (victim.role === other.role && other.grant.slot !== undefined);
  if (!canCollide || !other.restrictions.some((each) => each.kind === kind)) return false;
  // An exclusion that voids a list of shown fields has a finding of its own.
  if (kind === "field restriction" && other.grant.fields?.hidden && !victim.grant.fields?.hidden) return false;
  return !isSame(victim.grant, other.grant, kind);
}

/** Nothing is lost with one of two equal restrictions. */
function isSame(a: IndexGrant, b: IndexGrant, kind: Restriction["kind"]): boolean {
  const [first, second] = [a, b].map(({ query, fields, maskedFields }) => {
    if (kind === "document query") return JSON.stringify(query?.template);
    return JSON.stringify((kind === "field mask" ? maskedFields : fields?.written)?.map(({ text }) => text).sort());
  });
  return first === second;
}

function trial(probes: RoleProbes, victim: Entry, { kind }: Restriction, rival: Rival): () => boolean {
  const trace = traceRestrictions(probes, asRoles(victim, rival), kind);
  return () => {
    const counting = trace({ action: SEARCH, indices: [rival.index] }) ?? [];
    return counting.includes(rival.entry.grant) && !counting.includes(victim.grant);
  };
}

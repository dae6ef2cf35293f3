// An entry that overrides another's document or field restriction for the users who have both. The patterns suggest
// conflicts; the evaluator then answers one search with the restricted entry alone, and again with both.

import type { Access, Question } from "../../../bindings/index.js";
import { complement, type IndexGrant, type Model, union } from "../../../compiler/internal.js";
import { readableFields } from "../../model/fields.js";
import { plainName } from "../../model/overlap.js";
import { type Probe, type RoleProbes, withSomeQuery } from "../../model/probe.js";
import { privilegeWith, SEARCH } from "../../model/restriction-kinds.js";
import type { Restriction } from "../../model/restrictions.js";
import { asRoles, type Conflict, conflictLint, type Entry } from "./conflicting-entries.js";

export const liftedRestrictions = conflictLint({
  code: "lifted-restriction",
  verb: "overrides",
  fix: "restrict that entry too, or keep it off these indices or users",
  mayConflict: mayOverride,
  prepareCheck,
});

function mayOverride({ switches }: Model, restricted: Entry, { kind }: Restriction, other: Entry): boolean {
  const { grant } = other;
  // Once any entry hides a field, the lists of shown fields no longer count.
  if (kind === "field restriction" && grant.fields?.hidden && !restricted.grant.fields?.hidden) return true;
  if (!switches.unrestrictedGrantLifts || other.restrictions.some((each) => each.kind === kind)) return false;
  const sharesMergeGroup = grant.mergeGroup !== undefined && grant.mergeGroup === restricted.grant.mergeGroup;
  return !switches.restrictionsFollowAction || sharesMergeGroup || privilegeWith(grant, [SEARCH]) !== undefined;
}

function prepareCheck(probes: RoleProbes, restricted: Entry, { kind }: Restriction, conflict: Conflict): () => boolean {
  const { index } = conflict;
  const { fields, maskedFields = [] } = restricted.grant;
  const probeOf = (roles: readonly IndexGrant[][]): Probe =>
    probes.add(...roles.map((grants) => ({ indices: grants.map(withSomeQuery) })));
  const alone = probeOf([[restricted.grant]]);
  const together = probeOf(asRoles(restricted, conflict));

  const withheld =
    kind === "field mask" ? union(maskedFields.map(({ syntax }) => syntax)) : complement(readableFields(fields));
  const field =
    kind === "document query" ? undefined : plainName(withheld, readableFields(conflict.entry.grant.fields));
  const question: Question = { action: SEARCH, indices: [index], fields: field === undefined ? [] : [field] };
  const isOpen = ({ queries, fields = [], masked = [] }: Access): boolean =>
    kind === "document query" ? queries === undefined : fields.length > masked.length;
  return () => {
    const [before, after] = [alone, together].map((probe) => probe(question).access?.[index]);
    return before !== undefined && after !== undefined && !isOpen(before) && isOpen(after);
  };
}

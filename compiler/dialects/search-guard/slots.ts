// OpenSearch keeps a role's restrictions in maps, so that a later entry can replace an earlier one's:
// one for `*`, one for each list of patterns with variables, and one for each index that exists.

import { type IndexGrant, isRestricted, type Pattern } from "../../model.js";

export function withSlots(grants: readonly IndexGrant[]): readonly IndexGrant[] {
  if (grants.filter(isRestricted).length < 2) return grants;
  return grants.flatMap((grant) => (isRestricted(grant) ? inSlots(grant) : [grant]));
}

function inSlots(grant: IndexGrant): IndexGrant[] {
  if (grant.names.some(({ text }) => text === "*")) return [{ ...grant, slot: { listed: "*", unlisted: "*" } }];
  const constant = grant.names.filter(({ pieces }) => pieces === undefined);
  const personal = grant.names.filter(({ pieces }) => pieces !== undefined);
  return [
    { ...grant, names: constant, slot: { listed: "index", unlisted: spell(constant) } },
    { ...grant, names: personal, slot: { listed: spell(personal), unlisted: spell(personal) } },
  ].filter(({ names }) => names.length > 0);
}

function spell(patterns: readonly Pattern[]): string {
  return JSON.stringify(patterns.map(({ text }) => text));
}

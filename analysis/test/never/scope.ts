// Finds the names and the parts of roles that a `never` rule is about.

import { concreteIndices, readCatalog } from "../../../bindings/internal.js";
import {
  contains,
  type IndexGrant,
  intersection,
  isEmpty,
  matches,
  type Pattern,
  type Role,
} from "../../../compiler/internal.js";
import { forAnyUser } from "../../mapping-rules/rewrite.js";
import { atMost } from "../../who-can/extremes.js";
import type { NeverRule } from "./types.js";

export interface Scope {
  readonly catalog: unknown;
  /** Every name in the catalog through which a matching index, alias or data stream can be reached. */
  readonly catalogNames: readonly string[];
}

export function scopeOf({ indices }: NeverRule, catalog: unknown): Scope {
  if (catalog == null || indices === undefined) return { catalog: null, catalogNames: [] };
  const entries = [...readCatalog(catalog).entries.values()];
  const matching = entries.filter(({ name }) => matches(indices, name));
  const concrete = new Set(matching.flatMap(concreteIndices));
  const related = entries.filter((entry) => concreteIndices(entry).some((index) => concrete.has(index)));
  return { catalog, catalogNames: [...new Set([...matching, ...related])].map(({ name }) => name) };
}

/**
 * The role's entries that can affect the rule, with each variable standing for any value. Empty if there are none.
 * A restriction under a variable applies to only some users, so a rule about fields needs several versions of the role.
 */
export function versionsOf(role: Role, rule: NeverRule, { catalogNames }: Scope): Role[] {
  const { indices } = rule;
  if (indices === undefined) return [atMost(role)];

  function isInScope(pattern: Pattern): boolean {
    const syntax = forAnyUser(pattern.syntax);
    if (catalogNames.some((name) => matches(syntax, name))) return true;
    return indices !== undefined && !isEmpty(intersection([syntax, indices]));
  }

  const grants = role.indices.filter(({ clusters, names }) => !clusters && names.some(isInScope));
  if (grants.length === 0) return [];
  const withGrants = (kept: readonly IndexGrant[]): Role => atMost({ ...role, cluster: [], indices: kept });
  const variables = grants.flatMap(({ names }) => names).filter(({ syntax }) => contains(syntax, "variable"));
  if (rule.fields === undefined || variables.length === 0) return [withGrants(grants)];

  const keeping = (variable?: Pattern): IndexGrant[] =>
    grants.map((grant) => ({
      ...grant,
      names: grant.names.filter((name) => name === variable || !variables.includes(name)),
    }));
  return [keeping(), ...variables.map(keeping), grants].map(withGrants);
}

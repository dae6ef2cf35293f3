// Finds the grants of a role that the server honours but that no decision shows.

import type { IndexGrant, Pattern, Privilege, TenantGrant, UnevaluatedGrant } from "../../model.js";
import type { ActionGroups } from "./action-groups.js";

export interface TenantEntry {
  readonly grant: TenantGrant;
  readonly privileges: readonly Privilege[];
}

/** These cannot grant `restapi:admin/...` or `system:admin/system_index`: OpenSearch does not count a bare `*` there. */
const ORDINARY_ACTION = /^(?:\*|\/?(?:cluster|indices):[^|]*|[\w-]*)$/;
/** A tenant's level, `RO` or `RW`, stands for these. */
const SAVED_OBJECTS_ACTION = /^kibana:saved_objects\//;

/** OpenSearch's permissions that must be granted by name. To the evaluator they add nothing to `*`. */
export function explicitPermissions(
  onCluster: readonly Privilege[],
  indices: readonly IndexGrant[],
  groups: ActionGroups,
): UnevaluatedGrant[] {
  return [
    ...grantsBeyond(ORDINARY_ACTION, onCluster, undefined, groups),
    ...indices.flatMap(({ privileges, names }) => grantsBeyond(ORDINARY_ACTION, privileges, names, groups)),
  ];
}

/** Search Guard also grants other actions by tenant, such as those of Signals. */
export function tenantActions(entries: readonly TenantEntry[], groups: ActionGroups): UnevaluatedGrant[] {
  return entries.flatMap(({ grant, privileges }) =>
    grantsBeyond(SAVED_OBJECTS_ACTION, privileges, grant.tenants, groups),
  );
}

function grantsBeyond(
  evaluated: RegExp,
  privileges: readonly Privilege[],
  targets: readonly Pattern[] | undefined,
  groups: ActionGroups,
): UnevaluatedGrant[] {
  const names = groups.patternsIn(privileges).filter((name) => !evaluated.test(name));
  if (names.length === 0) return [];
  const [{ place }] = privileges;
  const scopes = targets?.map(({ text }) => text) ?? [""];
  return names.flatMap((name) => scopes.map((scope) => ({ name, scope, place })));
}

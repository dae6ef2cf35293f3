// Permissions that let a role obtain more access than it lists.

import {
  ANY_CHARACTER,
  ANY_STRING,
  isRestricted,
  isSubset,
  type Model,
  matches,
  type Privilege,
  type Role,
  repeat,
  union,
} from "../../../compiler/internal.js";
import { plainName, withAffixes } from "../../model/overlap.js";
import { DELETE_INDEX, privilegeWith, SEARCH, WRITES } from "../../model/restriction-kinds.js";
import type { Found, Lint } from "../lint.js";

const ANY_USER = repeat(ANY_CHARACTER, 1, Infinity);
const SECURITY_ACTIONS = ["role/put", "role/bulk_put", "role_mapping/put", "user/put", "user/change_password"].map(
  (action) => `cluster:admin/xpack/security/${action}`,
);
const REST_API_PERMISSIONS = ["roles", "rolesmapping", "internalusers", "actiongroups", "config/update"].map(
  (endpoint) => `restapi:admin/${endpoint}`,
);
const UPDATE_SETTINGS = "cluster:admin/settings/update";
const SYSTEM_INDEX_PERMISSION = "system:admin/system_index";

export const escalation: Lint = (model, found) => ({
  role(role) {
    for (const { text, place } of withAffixes(role.runAs).filter(({ syntax }) => isSubset(ANY_USER, syntax))) {
      const message = `\`run_as\` of \`${text}\` lets role \`${role.name}\` act as any user, including a superuser`;
      found(place, "run-as-anyone", message, "list the users that it may run as");
    }

    const managing = role.cluster.find(({ privilege, condition }) => !condition && managesSecurity(model, privilege));
    if (managing) {
      const { name, place } = managing.privilege;
      const message = `\`${name}\` lets role \`${role.name}\` change roles or users, and so give itself anything`;
      found(place, "manages-security", message, "grant narrower privileges, unless this role is for administrators");
    }

    checkRestricted(model, role, found);
  },
});

/** What makes a role dangerous to give to everyone, such as "can run as any user". Undefined for an ordinary role. */
export function powerOf(model: Model, { cluster, indices, runAs }: Role): string | undefined {
  const onCluster = cluster
    .filter(({ condition, clusters }) => !condition && !clusters)
    .map(({ privilege }) => privilege);
  const onEveryIndex = indices.filter(
    ({ names, clusters }) => !clusters && names.some(({ syntax }) => syntax === ANY_STRING),
  );
  if (onCluster.some((privilege) => managesSecurity(model, privilege))) return "can change roles or users";
  if (withAffixes(runAs).some(({ syntax }) => isSubset(ANY_USER, syntax))) return "can run as any user";
  if (onEveryIndex.some((grant) => privilegeWith(grant, [...WRITES, DELETE_INDEX]))) return "can change every index";
  if (onCluster.some(({ actions }) => matches(actions, UPDATE_SETTINGS))) return "can change the cluster's settings";
  const readsAll = onEveryIndex.some((grant) => !isRestricted(grant) && privilegeWith(grant, [SEARCH]));
  return readsAll ? "can read every index" : undefined;
}

function managesSecurity({ vocabulary }: Model, { actions }: Privilege): boolean {
  if (vocabulary) return SECURITY_ACTIONS.some((action) => matches(actions, action));
  // Where there is no vocabulary of privileges, the REST API asks for permissions of its own, which `*` does not give.
  return REST_API_PERMISSIONS.some((action) => matches(actions, action)) && !matches(actions, "*");
}

function checkRestricted({ switches }: Model, { name, indices }: Role, found: Found): void {
  for (const grant of indices) {
    const explicit = grant.privileges.find((privilege) => privilege.name === SYSTEM_INDEX_PERMISSION);
    if (explicit) {
      const message = `role \`${name}\` can access the system indices that match this entry's patterns`;
      found(
        explicit.place,
        "restricted-indices",
        message,
        `remove \`${explicit.name}\`, unless the role is for a plugin or an administrator`,
      );
    }

    const writing = privilegeWith(grant, WRITES);
    if (!grant.coversRestricted || !(writing ?? privilegeWith(grant, [SEARCH]))) continue;
    const names = union(withAffixes(grant.names).map(({ syntax }) => syntax));
    const index =
      matches(names, ".security") && matches(switches.restrictedNames, ".security")
        ? ".security"
        : plainName(names, switches.restrictedNames);
    if (index === undefined) continue;
    const message = `role \`${name}\` may ${writing ? "write to" : "read"} restricted indices, such as \`${index}\``;
    found(
      grant.place,
      "restricted-indices",
      message,
      "remove `allow_restricted_indices`, or name just the indices that it needs",
    );
  }
}

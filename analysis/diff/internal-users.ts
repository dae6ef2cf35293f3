// Compares the records of internal users. The effect of changed mappings on them is found in mappings.ts.

import { internalUser } from "../../bindings/index.js";
import type { Model, Needs } from "../../compiler/internal.js";
import { quoteList } from "../words.js";
import type { Witnesses } from "./evidence/witnesses.js";
import { rolesOnlyOn, type UserChanges } from "./mappings.js";
import type { Comparison } from "./model/comparison.js";
import { type KeyTable, keyFrom, NO_MEANING } from "./model/keys.js";
import { type Both, both, SIDES } from "./model/sides.js";
import { needsOfRoles } from "./model/user-values.js";
import type { Change, Finding, Witness } from "./types.js";

type UserRecord = Model["login"]["internalUsers"][number];

const USER_RECORD: KeyTable<UserRecord> = {
  name: NO_MEANING,
  roles: ({ roles }) => roles.toSorted(),
  backendRoles: ({ backendRoles }) => backendRoles.toSorted(),
  attributes: ({ attributes }) => attributes.toSorted(),
};

export function diffInternalUsers({ models }: Comparison, witnesses: Witnesses): UserChanges {
  const byName = both((side) => new Map(models[side].login.internalUsers.map((user) => [user.name, user])));
  const needs = needsOfRoles([...models.old.roles, ...models.new.roles]);
  const changes: UserChanges = { findings: [], reassignments: [] };

  for (const name of [...new Set([...byName.old.keys(), ...byName.new.keys()])].sort()) {
    const [before, after] = SIDES.map((side) => byName[side].get(name));
    if (before && after && keyFrom(USER_RECORD, before) === keyFrom(USER_RECORD, after)) continue;
    const witness = witnessFor(name, witnesses);

    if (before === undefined) {
      const roles = quoteList(witness.new.roles ?? []) || "no role";
      changes.findings.push(changeOf(name, "widens", `is new, with ${roles}`, witness));
    } else if (after === undefined) {
      changes.findings.push(changeOf(name, "narrows", "was removed", witness));
    } else {
      changes.findings.push(...changesOfRoles(name, witness), ...changesOfValues({ old: before, new: after }, needs));
      for (const side of SIDES) {
        changes.reassignments.push(...rolesOnlyOn(side, witness).map((role) => ({ role, side, example: witness })));
      }
    }
  }
  return changes;
}

function witnessFor(name: string, { policies }: Witnesses): Witness {
  const requests = both((side) => ({ user: internalUser(policies[side], name) ?? { username: name } }));
  return { request: requests.old, new_request: requests.new, ...both((side) => policies[side].decide(requests[side])) };
}

function changesOfRoles(name: string, witness: Witness): Change[] {
  const [lost, gained] = SIDES.map((side) => quoteList(rolesOnlyOn(side, witness)));
  const changes: Change[] = [];
  if (gained) changes.push(changeOf(name, "widens", `gains ${gained}`, witness));
  if (lost) changes.push(changeOf(name, "narrows", `loses ${lost}`, witness));
  return changes;
}

/** Backend roles and attributes also matter where a role reads them through a variable. */
function changesOfValues(records: Both<UserRecord>, needs: Needs): Finding[] {
  const keys = both((side) => {
    const { backendRoles, attributes } = records[side];
    return keyFrom(USER_RECORD, {
      ...records[side],
      roles: [],
      backendRoles: needs.backendRoles ? backendRoles : [],
      attributes: needs.attributes.length > 0 || needs.profile ? attributes : [],
    });
  });
  if (keys.old === keys.new) return [];
  const user = `internal user \`${records.new.name}\``;
  return [{ message: `the attributes or backend roles of ${user} change, and roles read them through variables` }];
}

function changeOf(name: string, effect: Change["effect"], phrase: string, witness: Witness): Change {
  return { effect, kind: "users", message: `internal user \`${name}\` ${phrase}`, witness };
}

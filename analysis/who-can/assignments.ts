// Lists the users, groups and rules that lead to a role.

import { internalUser } from "../../bindings/index.js";
import { listIn, type Model, type Role } from "../../compiler/internal.js";
import { describeRule } from "../mapping-rules/describe.js";
import { type Way, type Ways, waysOf } from "../mapping-rules/ways.js";
import { loadModel } from "../model/probe.js";
import type { AssignedRole, Assignment } from "./types.js";

export class RoleAssignments {
  readonly #ways: Ways;
  readonly #internalUsers = new Map<string, Assignment[]>();
  readonly #takesBackendRoles: boolean;

  constructor(model: Model) {
    this.#ways = waysOf(model);
    this.#takesBackendRoles = model.switches.directRoles.includes("backend_roles");
    if (model.login.internalUsers.length === 0) return;
    const policy = loadModel({ ...model, roles: [] });
    for (const { name } of model.login.internalUsers) {
      const { roles } = policy.subject(internalUser(policy, name) ?? {});
      for (const role of roles) listIn(this.#internalUsers, role).push({ message: `internal user \`${name}\`` });
    }
  }

  of({ name, place }: Role): AssignedRole {
    const mapped = (this.#ways.byRole.get(name) ?? []).map(assignmentOf);
    const byName = this.#takesBackendRoles
      ? [{ message: `\`backend_roles\` has \`${name}\`, which counts as the role` }]
      : [];
    return { name, place, holders: [...mapped, ...byName, ...(this.#internalUsers.get(name) ?? [])] };
  }

  ofTemplates(): Assignment[] {
    return [...this.#ways.byTemplate.values()].flat().map(assignmentOf);
  }
}

function assignmentOf({ rule, mapping }: Way): Assignment {
  return { message: describeRule(rule), mapping: mapping.name, place: rule.place };
}

// Passes each kind of question to the code that answers it.

import { FLAG_TENANT_WRITE } from "../../assembly/layout.js";
import { hasPrivileges } from "../privileges/has-privileges.js";
import type { Decision, Question } from "../types.js";
import type { RoleSet } from "../users/role-set.js";
import { permitsWithoutIndices } from "./actions.js";
import { decideExpression, decideIndices } from "./indices.js";

/** The decision without its `roles`. The question has been checked. */
export function answer(roleSet: RoleSet, question: Question): Decision {
  const { evaluator } = roleSet;
  const { action, indices, expression, run_as, has_privileges, tenant, remote, limited_by } = question;
  evaluator.wasm.resetBudget();
  const roleSets = [remote === undefined ? roleSet : roleSet.onRemote(remote)];
  if (limited_by) roleSets.push(roleSet.withRoles(limited_by));

  if (action !== undefined) {
    const asked = { action, types: question.types, fields: question.fields, applications: question.applications };
    if (indices) return decideIndices(roleSets, asked, indices);
    if (expression !== undefined) return decideExpression(roleSets, asked, expression, question);
    return { allowed: permitsWithoutIndices(roleSets, asked) };
  }
  if (run_as !== undefined) return { allowed: roleSets.every((roleSet) => mayRunAs(roleSet, run_as)) };
  if (has_privileges !== undefined) return { has_privileges: hasPrivileges(roleSets, has_privileges) };
  return tenant === undefined ? {} : { tenant: tenantLevel(roleSet, tenant) };
}

function mayRunAs(roleSet: RoleSet, username: string): boolean {
  roleSet.use();
  return roleSet.evaluator.wasm.mayRunAs(roleSet.evaluator.write(username)) !== 0;
}

function tenantLevel(roleSet: RoleSet, tenant: string): Decision["tenant"] {
  const { evaluator } = roleSet;
  if (evaluator.text.privateTenant && (tenant === "__user__" || tenant === roleSet.username)) return "RW";
  roleSet.use();
  const flags = evaluator.wasm.tenantAccess(evaluator.write(tenant));
  if (flags === 0) return null;
  return flags & FLAG_TENANT_WRITE ? "RW" : "RO";
}

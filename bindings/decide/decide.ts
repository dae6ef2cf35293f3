// Sends each kind of question its way.

import { FLAG_TENANT_WRITE } from "../../assembly/layout.js";
import { hasPrivileges } from "../privileges/has-privileges.js";
import type { Decision, Question } from "../types.js";
import type { Holder } from "../users/role-set.js";
import { permitsWithoutIndices } from "./actions.js";
import { decideExpression, decideIndices } from "./indices.js";

/** The decision without its `roles`. The question's shape has been checked. */
export function answer(holder: Holder, question: Question): Decision {
  const { evaluator } = holder;
  const { action, indices, expression, run_as, has_privileges, tenant, remote, limited_by } = question;
  evaluator.wasm.resetBudget();
  const sides = [remote === undefined ? holder : holder.onRemote(remote)];
  if (limited_by) sides.push(holder.withRoles(limited_by));

  if (action !== undefined) {
    const asked = { action, types: question.types, fields: question.fields, applications: question.applications };
    if (indices) return decideIndices(sides, asked, indices);
    if (expression !== undefined) return decideExpression(sides, asked, expression, question);
    return { allowed: permitsWithoutIndices(sides, asked) };
  }
  if (run_as !== undefined) return { allowed: sides.every((side) => mayRunAs(side, run_as)) };
  if (has_privileges !== undefined) return { has_privileges: hasPrivileges(sides, has_privileges) };
  return tenant === undefined ? {} : { tenant: tenantLevel(holder, tenant) };
}

function mayRunAs(holder: Holder, username: string): boolean {
  holder.use();
  return holder.evaluator.wasm.mayRunAs(holder.evaluator.write(username)) !== 0;
}

function tenantLevel(holder: Holder, tenant: string): Decision["tenant"] {
  const { evaluator } = holder;
  if (evaluator.text.privateTenant && (tenant === "__user__" || tenant === holder.username)) return "RW";
  holder.use();
  const flags = evaluator.wasm.tenantAccess(evaluator.write(tenant));
  if (flags === 0) return null;
  return flags & FLAG_TENANT_WRITE ? "RW" : "RO";
}

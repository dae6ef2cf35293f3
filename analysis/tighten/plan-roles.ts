// Plans several roles from the same traffic.

import type { Role } from "../../compiler/internal.js";
import { entriesOf } from "./entries.js";
import type { Job } from "./job.js";
import { keepsAction, type RolePlan } from "./plan.js";
import { Planner } from "./planner.js";
import { recordUses } from "./record-uses.js";
import { hasAction, Uses } from "./uses.js";

/** `willMerge` says that the plans are for the parts of one new role. */
export function planRoles(job: Job, roles: readonly Role[], willMerge: boolean): RolePlan[] {
  const { traffic, hasCatalog } = job;
  const { model } = traffic.policy;
  const { catalog } = traffic.indices;
  const uses = new Uses(model.switches, catalog, willMerge);
  const loose = recordUses(job, uses);
  const planner = new Planner(model, uses, hasCatalog ? catalog : undefined);
  const plans = new Map(roles.map((role) => [role, planner.plan(role)]));

  const stillHas = (role: Role, action: string): boolean => {
    const plan = plans.get(role);
    if (plan) return keepsAction(plan, action);
    return entriesOf(role).some(({ privileges }) => privileges.some((privilege) => hasAction(privilege, action)));
  };
  for (const { roles: held, action } of loose) {
    // A user whose roles are unknown may hold any one of them alone.
    const isKnown = held !== model.roles;
    if (isKnown && held.some((role) => stillHas(role, action))) continue;
    for (const role of held.filter((each) => plans.has(each) && !stillHas(each, action))) {
      uses.addWholePatterns([role], action);
      plans.set(role, planner.plan(role));
    }
  }
  return [...plans.values()];
}

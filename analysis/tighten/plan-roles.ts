// Plans several roles from the same traffic.

import type { Role } from "../../compiler/internal.js";
import type { LoggedCheck } from "../audit-log/types.js";
import type { Traffic } from "../replay/traffic.js";
import { entriesOf } from "./entries.js";
import { keepsAction, Planner, type RolePlan } from "./plan.js";
import { recordUses } from "./record-uses.js";
import { hasAction, Uses } from "./uses.js";

export interface Job {
  readonly traffic: Traffic;
  /** The granted checks that count. */
  readonly checks: readonly LoggedCheck[];
  /** The roles through which a check may have been granted. */
  readonly rolesOf: (check: LoggedCheck) => readonly Role[];
  readonly hasCatalog: boolean;
}

export function planRoles(
  { traffic, checks, rolesOf, hasCatalog }: Job,
  roles: readonly Role[],
  willMerge: boolean,
): RolePlan[] {
  const { model } = traffic.policy;
  const { catalog } = traffic.indices;
  const uses = new Uses(model.switches, catalog, willMerge);
  const loose = recordUses(traffic, checks, rolesOf, uses);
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

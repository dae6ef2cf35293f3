// One yes or no for every kind of decision.

import type { Decision } from "../bindings/index.js";

/** Undefined for a decision that answers no question, and only lists roles. */
export function verdictOf({ allowed, has_privileges, tenant }: Decision): boolean | undefined {
  return allowed ?? has_privileges?.has_all_requested ?? (tenant === undefined ? undefined : tenant !== null);
}

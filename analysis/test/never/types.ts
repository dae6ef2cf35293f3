// A rule that must hold for every role, and the ways in which it can be broken.

import type { Decision, DecisionRequest } from "../../../bindings/index.js";
import type { Place, Syntax } from "../../../compiler/internal.js";
import type { Assignment } from "../../who-can/types.js";

export interface NeverRule {
  /** The forbidden actions, on the cluster or on an index's data. */
  readonly actions: Syntax;
  /** The forbidden actions on `name::failures`. */
  readonly failureActions?: Syntax;
  /** Absent for a rule about the cluster. */
  readonly indices?: Syntax;
  /** If present, a grant counts only if one of these fields is readable. */
  readonly fields?: Syntax;
  readonly exceptRoles: ReadonlySet<string>;
  readonly exceptUnusedBuiltIns: boolean;
}

/** A role that breaks a `never` rule. */
export interface Violation {
  role: string;
  place: Place;
  built_in: boolean;
  /** Who has the role. Empty if the policy gives it to nobody; it can still be given to a user directly. */
  holders: Assignment[];
  /** Present if the field is readable only by a user who also has this role. */
  combined_with?: string;
  request: DecisionRequest;
  /** The policy's answer to `request`. Absent if the grant also depends on something that the request does not show. */
  decision?: Decision;
}

// What `whoCan` gives.

import type { Diagnostic } from "../../compiler/index.js";
import type { Place } from "../../compiler/internal.js";

/** One way to get a role. */
export interface Assignment {
  /** Such as "`groups` has `ops`". */
  readonly message: string;
  /** These two are absent for an internal user, and for a backend role that counts as a role. */
  readonly mapping?: string;
  readonly place?: Place;
}

export interface AssignedRole {
  readonly name: string;
  readonly place: Place;
  /** Empty if only a user who is given the role directly holds it. */
  readonly holders: Assignment[];
}

export interface GrantingRole extends AssignedRole {
  /** The entries that grant the action, such as "`read` on `logs-*`". */
  readonly grants: { readonly message: string; readonly place: Place }[];
  /** The grant depends on the user's values, the request's types or applications, or covers only part of an alias. */
  readonly conditional: boolean;
  /** What the role by itself restricts on the index. */
  readonly restricts: ("documents" | "fields")[];
}

export interface WhoCanResult {
  /** The action needs no role. */
  readonly everyone: boolean;
  readonly roles: GrantingRole[];
  /** Roles with an exclusion that takes the action away, whatever other roles grant. */
  readonly excluding: AssignedRole[];
  /** Users who get roles from a template, which may name any of them. */
  readonly templates: Assignment[];
  readonly warnings: Diagnostic[];
}

// What `whoCan` takes and gives.

import type { Diagnostic } from "../../compiler/index.js";
import type { Place } from "../../compiler/internal.js";
import type { QuestionWarning } from "../warnings/types.js";

/** Exactly one of `action`, `privilege` and `rest`. */
export interface WhoCanQuestion {
  readonly action?: string;
  /** An Elasticsearch privilege or an action group. */
  readonly privilege?: string;
  /** An index, alias or data stream. With `privilege` it may have wildcards. */
  readonly index?: string;
  /** A method and a path, such as `DELETE /logs-1`. */
  readonly rest?: string;
  readonly body?: string;
}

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
  /** Empty if the policy gives the role to nobody. A user can still be given it directly. */
  readonly holders: Assignment[];
}

export interface GrantingRole extends AssignedRole {
  /** The entries that grant it, such as "`read` on `logs-*`". */
  readonly grants: { readonly message: string; readonly place: Place }[];
  /** The grant depends on the user's values, the request's types or applications, or covers only part of an alias. */
  readonly conditional: boolean;
  /** What the role by itself restricts on the index. */
  readonly restricts: ("documents" | "fields")[];
}

export interface PartialRole extends GrantingRole {
  /** The actions that the role does not grant, or grants on only some of the indices. */
  readonly missing: string[];
}

export interface WhoCanResult {
  /** No role is needed. */
  readonly everyone: boolean;
  readonly roles: GrantingRole[];
  /** Roles that grant only part of a privilege or a REST call. Another role of the same user may add the rest. */
  readonly partial: PartialRole[];
  /** Roles with an exclusion that denies it, whatever other roles grant. */
  readonly excluding: AssignedRole[];
  /** Users who get roles from a template, which may name any of these roles. */
  readonly templates: Assignment[];
  /** The compiler's warnings. */
  readonly warnings: Diagnostic[];
  /** Warnings about the question, such as a misspelled action. */
  readonly notes: QuestionWarning[];
}

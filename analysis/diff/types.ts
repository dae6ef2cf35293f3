// What `diff` gives.

import type { Decision, DecisionRequest } from "../../bindings/index.js";
import type { Diagnostic } from "../../compiler/index.js";
import type { Place } from "../../compiler/internal.js";

/** `unknown` is for a document query that was replaced: it may show more or fewer documents. */
export type Effect = "widens" | "narrows" | "unknown";

/** Something that `diff` could not settle. It may hide a change of any effect. */
export interface Uncertainty {
  readonly role?: string;
  /** One lower-case line, with the policy's own words in backticks. */
  readonly message: string;
  /** Where to look in each policy. */
  readonly old?: Place;
  readonly new?: Place;
}

/** The same type, under the name of the `doubts` key. */
export type Doubt = Uncertainty;

export interface Change extends Uncertainty {
  readonly effect: Effect;
  readonly kind: "users" | "cluster" | "indices" | "documents" | "fields" | "run_as" | "tenants" | "applications";
  readonly witness: Witness;
}

/** A request that the two policies decide differently, with the evaluator's two decisions. */
export interface Witness {
  readonly request: DecisionRequest;
  /** Present when the user's own record changed: the request as the new policy gets it. */
  readonly new_request?: DecisionRequest;
  /** Present when the change shows only with this catalog. */
  readonly catalog?: unknown;
  /** Present when no user was found in whom the change shows: the decisions are for `user.roles`, without any mapping. */
  readonly without_mappings?: true;
  readonly old: Decision;
  readonly new: Decision;
}

export interface DiffResult {
  /** `same` and `narrows` are proved: a doubt makes either of them `unknown`. */
  readonly verdict: "same" | Effect;
  /** Those that widen come first. */
  readonly changes: Change[];
  readonly doubts: Uncertainty[];
  /** The compiler's, for both policies. */
  readonly warnings: Diagnostic[];
}

export type Finding = Change | Uncertainty;

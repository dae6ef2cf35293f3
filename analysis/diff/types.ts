// The result of `diff`.

import type { Decision, DecisionRequest } from "../../bindings/index.js";
import type { Diagnostic } from "../../compiler/index.js";
import type { Place } from "../../compiler/internal.js";

/** `unknown` is for a document query that was replaced: it may show more or fewer documents. */
export type Effect = "widens" | "narrows" | "unknown";

/** Something that `diff` could not prove harmless. It may hide a gain or a loss. */
export interface Uncertainty {
  readonly role?: string;
  /** One lower-case line, with the policy's own words in backticks. */
  readonly message: string;
  /** Where to look in each policy. */
  readonly old?: Place;
  readonly new?: Place;
  /** Present, between two releases, when `role` is a built-in role that the policy gives to nobody. */
  readonly unused_built_in?: true;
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
  /** Present when the change affects no user that the mappings produce: the decisions are for `user.roles`, without any mapping. */
  readonly without_mappings?: true;
  readonly old: Decision;
  readonly new: Decision;
}

export interface DiffResult {
  /** `same` and `narrows` are proved: they are given only when `doubts` is empty. */
  readonly verdict: "same" | Effect;
  /** Those that widen come first. */
  readonly changes: Change[];
  readonly doubts: Uncertainty[];
  /** The compiler's warnings for both policies. */
  readonly warnings: Diagnostic[];
  /** Present when the two policies are for different releases, such as `Elasticsearch 7.17` and `Elasticsearch 9.5`. */
  readonly releases?: { readonly old: string; readonly new: string };
}

export type Finding = Change | Uncertainty;

export function isChange(finding: Finding): finding is Change {
  return "witness" in finding;
}

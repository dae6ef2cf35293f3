// Questions about a privilege or a REST call, and their answers.

import type { Decision, Question, User } from "../../bindings/index.js";
import type { QuestionWarning } from "../warnings/types.js";

/** A question as `policy.decide` takes it, or with `privilege` or `rest` in place of `action`. */
export type CheckQuestion = Question & {
  /** An Elasticsearch privilege or an action group. With `indices`, which may have wildcards, it is an index privilege. */
  privilege?: string;
  /** A method and a path, such as `GET /logs-1/_search`. */
  rest?: string;
  /** With `rest`: the request's body. */
  body?: string;
};

export type CheckRequest = CheckQuestion & { user: User };

/** A decision, with more detail for `privilege` and `rest`. */
export type Answer = Decision & {
  /** The actions that are needed and not allowed. */
  missing?: string[];
  /** For `privilege`: the user has only some of its actions, or has all of them on only some of the indices. */
  partial?: "actions" | "indices";
  /** For `privilege`: every known action is allowed, but its wildcards also match others, such as those of plugins. */
  missing_unknown?: true;
  /** For an action group on indices: those of its actions that are checked on the cluster, and are not allowed there. */
  missing_on_cluster?: string[];
  /** For `rest`: what the server checks, in its order. */
  checks?: RestCheck[];
};

export type CheckResult = Answer & { warnings: QuestionWarning[] };

export interface RestCheck {
  action: string;
  /** As the request writes them. Absent if the action is not checked on particular indices. */
  indices?: string[];
  allowed: boolean;
  /** The indices that are denied. For a wildcard without a catalog, these are examples of names that it matches. */
  denied?: string[];
  /** Completes "also needed if ...". A check with a condition does not decide the verdict. */
  condition?: string;
  /** It belongs to an item of a bulk, multi-get or multi-search request. The server reports a denial in that item. */
  item?: true;
}

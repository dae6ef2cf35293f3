// What answering a question needs, and what it gives besides the answer.

import { type Decision, type Policy, type Question, RolecastError, type User } from "../../bindings/index.js";
import type { Model, Role } from "../../compiler/internal.js";
import type { OptionSyntax, QuestionWarning } from "../warnings/types.js";
import type { Answer } from "./types.js";

/** One user with one set of roles. */
export interface Decider {
  /** Gives the dialect and the catalog. Questions go to `decide`. */
  readonly policy: Policy;
  /** Absent if only bytecode was loaded. */
  readonly model: Model | undefined;
  readonly user: User;
  /** The definitions of the roles that `decide` answers for, those of `limited_by` too. */
  readonly roles: readonly Role[];
  readonly decide: (question: Question) => Decision;
  readonly syntax: OptionSyntax;
  /** An expression in a REST call stands for every name that it could match, even if there is a catalog. */
  readonly takesWildcardsWhole?: boolean;
}

export type ActionQuestion = Question & { action: string };

/** One of the plain questions that a privilege or a REST call comes down to. */
export interface Part {
  readonly question: ActionQuestion;
  readonly allowed: boolean;
  /** The indices that it is about, with an expression resolved. */
  readonly names?: readonly string[];
  /** What the question's action represents, such as "`indices:data/read/search` and 40 more actions of `read`". */
  readonly label?: string;
  /** The wildcard that each made-up name in the question is an example of. */
  readonly patterns?: ReadonlyMap<string, string>;
  /** Completes "also needed if ...". */
  readonly condition?: string;
}

export interface Outcome {
  readonly answer: Answer;
  readonly parts: readonly Part[];
  readonly warnings?: readonly QuestionWarning[];
}

export function badQuestion(message: string, code = "bad-request"): never {
  throw new RolecastError(code, message);
}

/** An error in any part is an error in the whole question. */
export function decideOrThrow({ decide }: Decider, question: Question): Decision {
  const decision = decide(question);
  if (decision.error) throw new RolecastError(decision.error.code, decision.error.message);
  return decision;
}

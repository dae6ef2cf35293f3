// Answers any question. One about a privilege or a REST call becomes several plain ones for the evaluator.

import { type Policy, RolecastError } from "../../bindings/index.js";
import { demand, isObject, isStrings } from "../../bindings/internal.js";
import { LimitError, type Model, PatternError } from "../../compiler/internal.js";
import { warningsFor } from "../warnings/index.js";
import { missingCatalogWarnings } from "../warnings/missing-catalog.js";
import { KEY_SYNTAX, type OptionSyntax, type QuestionWarning } from "../warnings/types.js";
import { badQuestion, type Decider, type Outcome } from "./context.js";
import { answerPrivilege } from "./privilege.js";
import { withRemote } from "./remote.js";
import { answerRest } from "./rest.js";
import type { CheckQuestion, CheckRequest, CheckResult } from "./types.js";

const KINDS_OF_QUESTION = ["action", "privilege", "rest", "run_as", "has_privileges", "tenant"] as const;

export interface RequestOutcome extends Outcome {
  /** The question as it was put to the policy, with the alias of a remote cluster moved to `remote`. */
  readonly question: CheckQuestion;
  readonly warnings: QuestionWarning[];
}

/** Never throws. Without the model, a privilege has no answer, and a wildcard needs a catalog. */
export function checkRequest(
  policy: Policy,
  model: Model | undefined,
  request: CheckRequest,
  syntax: OptionSyntax = KEY_SYNTAX,
): CheckResult {
  const { answer, warnings } = outcomeOfRequest(policy, model, request, syntax);
  return { ...answer, warnings };
}

export function outcomeOfRequest(
  policy: Policy,
  model: Model | undefined,
  request: CheckRequest,
  syntax: OptionSyntax,
): RequestOutcome {
  if (!isObject(request)) return { answer: policy.decide(request), question: {}, parts: [], warnings: [] };
  const { user, ...written } = request;
  try {
    const { question, warnings: remoteWarnings } = withRemote(policy, written);
    const subject = policy.subject(user);
    if (subject.error) return { answer: subject.decide({}), question, parts: [], warnings: [] };
    const names = new Set([...subject.roles, ...(isStrings(question.limited_by) ? question.limited_by : [])]);
    const roles = model?.roles.filter(({ name }) => names.has(name)) ?? [];
    const decider: Decider = { policy, model, user, roles, decide: (each) => subject.decide(each), syntax };
    const { answer, parts, warnings = [] } = outcomeOf(decider, question);

    const deciding = parts.filter(({ condition }) => condition === undefined);
    const all = [
      ...warningsFor(policy, { ...question, user }, syntax),
      ...remoteWarnings,
      ...warnings,
      ...deciding.flatMap((part) => missingCatalogWarnings(policy, { ...part.question, user }, syntax)),
    ];
    const distinct = [...new Map(all.map((warning) => [warning.message, warning])).values()];
    const withRoles = isCompound(question) && !answer.error ? { roles: subject.roles, ...answer } : answer;
    return { answer: withRoles, question, parts, warnings: distinct };
  } catch (error) {
    return { ...failureOf(error), question: written, warnings: [] };
  }
}

export function isCompound({ privilege, rest }: CheckQuestion): boolean {
  return privilege !== undefined || rest !== undefined;
}

/** Never throws for a bad question. `parts` is empty for a plain one. */
export function outcomeOf(decider: Decider, question: CheckQuestion): Outcome {
  try {
    checkShape(question);
    const { privilege, rest, body, ...plain } = question;
    if (rest !== undefined) return answerRest(decider, rest, { ...plain, body });
    if (privilege !== undefined) return answerPrivilege(decider, privilege, plain);
    return { answer: decider.decide(plain), parts: [] };
  } catch (error) {
    return failureOf(error);
  }
}

/** Checks the keys that the evaluator never sees. It checks the others itself. */
function checkShape(question: CheckQuestion): void {
  const { rest, body, indices, expression } = question;
  for (const key of ["privilege", "rest", "body"] as const) {
    demand(question[key] === undefined || typeof question[key] === "string", key, "a string");
  }
  demand(body === undefined || rest !== undefined, "body", "given together with `rest`");
  if (!isCompound(question)) return;

  if (KINDS_OF_QUESTION.filter((key) => question[key] !== undefined).length > 1) {
    badQuestion("ask about only one of an action, a privilege, a REST call, a user to run as and a tenant");
  }
  const hasIndices = isStrings(indices) && indices.length > 0;
  demand(indices === undefined || hasIndices, "indices", "a list of one or more strings");
  const hasExpression = typeof expression === "string" && indices === undefined;
  demand(expression === undefined || hasExpression, "expression", "a string, in place of `indices`");
}

function failureOf(error: unknown): Outcome {
  const isExpected = error instanceof RolecastError || error instanceof PatternError;
  if (!isExpected) throw error;
  const code = error instanceof LimitError ? "limit" : error.code;
  return { answer: { allowed: false, error: { code, message: error.message } }, parts: [] };
}

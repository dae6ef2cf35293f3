// Answers whether a user may make a REST call, by making each check that the gateway's route table lists for it.

import type { Access, Decision, Question } from "../../bindings/index.js";
import { catalogOf, concreteIndices, textOf } from "../../bindings/internal.js";
import { matches } from "../../compiler/internal.js";
import type { RestCheck as ServerCheck } from "../../gateway/internal.js";
import { catalogHelp } from "../warnings/missing-catalog.js";
import type { QuestionWarning } from "../warnings/types.js";
import { quoteList } from "../words.js";
import { type ActionQuestion, badQuestion, type Decider, decideOrThrow, type Outcome, type Part } from "./context.js";
import { accessAsWritten, asWritten, hasWildcard, type Targets, targetsOf } from "./patterns.js";
import { remoteScope } from "./remote.js";
import { readRestCall } from "./rest-call.js";
import type { Answer, CheckQuestion, RestCheck } from "./types.js";

const NO_PATTERNS: Targets = { names: [], patterns: new Map() };

const CREATING_ACTIONS = ["indices:admin/auto_create", "indices:admin/create"];

const REMOTE_ACTION = /^indices:(?:data\/read|admin\/resolve)\//;

const ASSUMED_ITEM: QuestionWarning = {
  code: "missing-body",
  message: "no body was given, so this answer is for one item that indexes, gets or searches in the path's index",
};

interface Result extends Part {
  readonly decision: Decision;
  readonly targets: Targets;
  readonly isItem: boolean;
}

export function answerRest(decider: Decider, text: string, question: CheckQuestion): Outcome {
  const { policy, syntax } = decider;
  const { rest: _, body, indices, expression, ...common } = question;
  if (indices !== undefined || expression !== undefined) {
    badQuestion("a REST call names its own indices, so the question cannot have any others");
  }
  if (common.remote !== undefined)
    badQuestion("name the remote cluster in the call's path, as in `GET /east:logs/_search`");
  const { checks, incomplete, remote, hasAssumedItem } = readRestCall(text, body, policy.dialect, syntax);
  if (incomplete !== undefined) badQuestion(`this call cannot be answered from the request alone. ${incomplete}`);
  if (remote !== undefined && !checks.every((check) => REMOTE_ACTION.test(check.question.action))) {
    badQuestion("only searches and similar reads can name an index in a remote cluster");
  }
  const inRemote = remote === undefined ? undefined : remoteScope(policy, remote);

  const results: Result[] = [];
  for (const check of distinct(checks)) {
    const result = makeCheck(decider, check, { ...common, ...inRemote?.scope }, results);
    if (result) results.push(result);
  }
  const warnings = [
    ...(inRemote?.warnings ?? []),
    ...(hasAssumedItem ? [ASSUMED_ITEM] : []),
    ...wildcardWarnings(decider, results),
    ...conditionWarnings(results),
  ];
  return { answer: answerOf(results), parts: results, warnings };
}

/** The items of a batch repeat their checks. A check keeps its condition only if it has one every time. */
function distinct(checks: readonly ServerCheck[]): ServerCheck[] {
  const byQuestion = new Map<string, ServerCheck>();
  for (const check of checks) {
    const key = JSON.stringify(check.question);
    const earlier = byQuestion.get(key);
    if (!earlier || (earlier.condition !== undefined && check.condition === undefined)) byQuestion.set(key, check);
  }
  return [...byQuestion.values()];
}

/** Undefined for a check that the server would not make on this cluster. */
function makeCheck(
  decider: Decider,
  check: ServerCheck,
  options: Question,
  earlier: readonly Result[],
): Result | undefined {
  const { condition, item } = check;
  const { asked, targets } = resolved(decider, check, options.remote, earlier);
  const catalog = catalogOf(decider.policy);
  const isForNewIndex = condition !== undefined && CREATING_ACTIONS.includes(asked.action);
  if (asked.indices?.length === 0) return undefined;
  if (isForNewIndex && asked.indices?.every((name) => catalog?.entries.has(name))) return undefined;

  const { fields, remote, ...common } = options;
  const isOnIndices = asked.indices !== undefined || asked.expression !== undefined;
  const scope = isOnIndices ? { remote, fields: readsDocuments(asked) ? fields : undefined } : {};
  const question = { ...common, ...asked, ...scope };
  // A check that may never be made must not turn the whole answer into an error.
  const decision = condition === undefined ? decideOrThrow(decider, question) : decider.decide(question);
  const allowed = decision.allowed === true;
  const names = asked.indices ?? decision.indices;
  return {
    question,
    allowed,
    names,
    condition,
    patterns: targets.patterns,
    decision,
    targets,
    isItem: item !== undefined,
  };
}

/** Replaces an expression with names, where the evaluator would not find the ones that the server checks. */
function resolved(
  decider: Decider,
  { question }: ServerCheck,
  remote: string | undefined,
  earlier: readonly Result[],
): { asked: ActionQuestion; targets: Targets } {
  const { action, expression } = question;
  if (expression === undefined) return { asked: question, targets: NO_PATTERNS };

  // The catalog lists only the local cluster's indices.
  const catalog = remote === undefined ? catalogOf(decider.policy) : undefined;
  if (decider.takesWildcardsWhole || (hasWildcard(expression) && !catalog)) {
    const { model } = decider;
    const targets = targetsOf(decider, [expression], model && matches(model.switches.protectedActions, action));
    return { asked: { action, indices: targets.names }, targets };
  }

  // Later steps run on the names that the first one kept, and a write goes to the concrete index of each hit.
  const first = earlier.find((result) => result.question.expression === expression);
  if (!first?.allowed || first.question.action === action) return { asked: question, targets: NO_PATTERNS };
  const indices = (first.names ?? []).flatMap((name) => {
    const entry = action.startsWith("indices:data/write/") ? catalog?.entries.get(name) : undefined;
    return entry ? concreteIndices(entry).map((index) => index.name) : [name];
  });
  return { asked: { action, indices }, targets: NO_PATTERNS };
}

function readsDocuments({ action }: ActionQuestion): boolean {
  return action.startsWith("indices:data/read/");
}

function answerOf(results: readonly Result[]): Answer {
  const deciding = results.filter(({ condition }) => condition === undefined);
  const failed = deciding.filter(({ allowed }) => !allowed);
  const missing = [...new Set(failed.map(({ question }) => question.action))];
  const checks = results.map(restCheckOf);
  if (failed.length > 0) {
    const denied = failed.flatMap(({ decision, targets }) => asWritten(decision.denied ?? [], targets));
    return { allowed: false, denied: [...new Set(denied)], missing, checks };
  }

  const expanded = deciding.filter(({ decision }) => decision.indices !== undefined);
  const indices = [...new Set(expanded.flatMap(({ decision }) => decision.indices ?? []))].sort();
  const reading = deciding.filter(({ question, decision }) => readsDocuments(question) && decision.access);
  const access: [string, Access][] = reading.flatMap(({ decision, targets }) =>
    Object.entries(accessAsWritten(decision, targets) ?? {}),
  );
  return {
    allowed: true,
    denied: [],
    ...(expanded.length > 0 && { indices }),
    ...(reading.length > 0 && { access: Object.fromEntries(access) }),
    missing,
    checks,
  };
}

function restCheckOf({ question, decision, allowed, condition, targets, isItem }: Result): RestCheck {
  const { action, indices, expression } = question;
  const written = expression === undefined ? indices && asWritten(indices, targets) : expression.split(",");
  return {
    action,
    ...(written && { indices: written }),
    allowed,
    ...(decision.denied?.length ? { denied: decision.denied } : {}),
    ...(condition !== undefined && { condition }),
    ...(isItem && { item: true }),
  };
}

/** A wildcard that is not granted as a whole may still be harmless on the indices that exist. */
function wildcardWarnings({ policy, syntax }: Decider, results: readonly Result[]): QuestionWarning[] {
  const patterns = results
    .filter(({ condition }) => condition === undefined)
    .flatMap(({ decision, targets }) => (decision.denied ?? []).flatMap((name) => targets.patterns.get(name) ?? []));
  if (patterns.length === 0) return [];
  const effect =
    textOf(policy).expressions === "refuse"
      ? "the server allows the request if every matching index that exists is granted"
      : "the server may narrow it to the granted indices instead of denying the request";
  const message = `without a catalog, ${quoteList(patterns)} is answered for every name that it could match; ${effect}`;
  return [{ code: "missing-catalog", message, help: catalogHelp(syntax) }];
}

/** An allowed call can still fail, and whoever reads only the verdict should hear of it. */
function conditionWarnings(results: readonly Result[]): QuestionWarning[] {
  const denied = results.filter(({ allowed }) => !allowed);
  if (denied.length === 0 || denied.some(({ condition }) => condition === undefined)) return [];
  const conditions = [...new Set(denied.map(({ condition }) => condition))].join(", or if ");
  const actions = quoteList(denied.map(({ question }) => question.action));
  return [{ code: "denied-for-some-data", message: `the user lacks ${actions}, which is needed if ${conditions}` }];
}

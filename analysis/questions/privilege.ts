// Answers whether a user has a privilege or an action group: whether every action in it is allowed.

import type { Decision } from "../../bindings/index.js";
import {
  complement,
  intersection,
  isEmpty,
  listIn,
  type Model,
  matches,
  type Role,
  regionsOf,
  type Syntax,
} from "../../compiler/internal.js";
import type { Level, NamedPrivilege } from "../actions/everyday-privileges.js";
import { existsIn, knownActionsIn } from "../actions/known.js";
import { findPrivilege, levelOf, privilegeNoun, unknownPrivilege } from "../actions/privileges.js";
import { SEARCH, WRITES } from "../model/restriction-kinds.js";
import { type ActionQuestion, badQuestion, type Decider, decideOrThrow, type Outcome, type Part } from "./context.js";
import { accessAsWritten, asWritten, type Targets, targetsOf, wildcard } from "./patterns.js";
import type { Answer, CheckQuestion } from "./types.js";

const FAILURES = "::failures";

const SHOWING_DOCUMENTS = [SEARCH, "indices:data/read/get"];

/** Lists start with the actions that people know best. */
const BEST_KNOWN = [...SHOWING_DOCUMENTS, ...WRITES, "cluster:monitor/health"];

interface Result {
  readonly question: ActionQuestion;
  readonly decision: Decision;
}

export function answerPrivilege(decider: Decider, name: string, question: CheckQuestion): Outcome {
  const { model, roles } = decider;
  if (!model) return badQuestion("compiled bytecode cannot answer for a privilege: pass the policy's files");
  const { indices, expression, fields, privilege: _, ...common } = question;
  const written = expression === undefined ? indices : [expression];
  const level = written ? "index" : "cluster";
  const privilege = privilegeNamed(decider, model, name, level);
  const { targets, actions } = scopeOf(decider, model, privilege, written);

  const ask = (action: string): Result => {
    const asked = {
      ...common,
      action,
      indices: targets?.names,
      fields: SHOWING_DOCUMENTS.includes(action) ? fields : undefined,
    };
    return { question: asked, decision: decideOrThrow(decider, asked) };
  };
  const known = knownActionsAt(model, privilege, level, targets).map(ask);
  // A wildcard in the privilege also matches actions that we do not know, and these may be all that is missing.
  const unknown = known.every(isAllowed) ? examplesOfActions(actions, roles).map(ask) : [];
  const results =
    known.length === 0 ? unknown : [...known, ...unknown.filter((result) => !isAllowed(result)).slice(0, 1)];

  if (results.every(isAllowed) || isHeldByName(decider, model, name, level, question)) {
    const granted = results.filter(isAllowed);
    const details = targets && { ...indexDetails(granted, targets), ...clusterDetails(decider, model, privilege) };
    return { answer: { allowed: true, missing: [], ...details }, parts: partsOf(roles, name, granted, targets) };
  }
  return { answer: denialOf(model, known, results, targets), parts: partsOf(roles, name, results, targets) };
}

function isAllowed({ decision }: Result): boolean {
  return decision.allowed === true;
}

function denialOf(
  model: Model,
  known: readonly Result[],
  results: readonly Result[],
  targets: Targets | undefined,
): Answer {
  const missing = known.filter((result) => !isAllowed(result)).map(({ question }) => question.action);
  const deniedNames = results.map(({ decision }) => decision.denied ?? []);
  const answer: Answer = {
    allowed: false,
    ...(targets && { denied: asWritten(deniedNames.flat(), targets) }),
    missing,
  };
  if (missing.length === 0) answer.missing_unknown = true;
  if (results.some((result) => isGrantedSomewhere(model, result))) {
    const failsAlike = new Set(deniedNames.map((names) => names.join())).size === 1;
    answer.partial = targets && failsAlike ? "indices" : "actions";
  }
  return answer;
}

function privilegeNamed({ syntax }: Decider, model: Model, name: string, level: Level): NamedPrivilege {
  const found = findPrivilege(model, name, level);
  if (found) return found;
  // As in a role, an action pattern can take the place of a name. Elasticsearch reads it as a prefix.
  if (name.includes(":")) return { name, actions: wildcard(model.vocabulary ? `${name.toLowerCase()}*` : name) };
  if (!findPrivilege(model, name, level === "index" ? "cluster" : "index")) throw unknownPrivilege(model, name, level);

  const subject = `the ${privilegeNoun(model)} \`${name}\``;
  if (level === "cluster") badQuestion(`${subject} applies to indices: add \`${syntax("index", "NAME")}\``);
  return badQuestion(`${subject} applies to the cluster: leave out the index`);
}

/** The names to ask about, and the privilege's actions that are checked at that level. */
function scopeOf(
  decider: Decider,
  model: Model,
  privilege: NamedPrivilege,
  written: readonly string[] | undefined,
): { targets?: Targets; actions: Syntax } {
  const { clusterActions } = model.switches;
  const isForFailures = privilege.failureActions !== undefined && isEmpty(privilege.actions);
  const withSelector = (name: string): string => (isForFailures && !name.includes("::") ? name + FAILURES : name);
  const targets = written && targetsOf(decider, written.map(withSelector));
  const actions = intersection([actionsOn(privilege, targets), written ? complement(clusterActions) : clusterActions]);
  if (isEmpty(actions)) {
    badQuestion(`\`${privilege.name}\` includes no action that is checked on ${written ? "indices" : "the cluster"}`);
  }
  return { targets, actions };
}

function actionsOn({ actions, failureActions }: NamedPrivilege, targets: Targets | undefined): Syntax {
  return failureActions && targets?.names.every((name) => name.endsWith(FAILURES)) ? failureActions : actions;
}

function knownActionsAt(model: Model, privilege: NamedPrivilege, level: Level, targets: Targets | undefined): string[] {
  const known = knownActionsIn(actionsOn(privilege, targets)).filter(
    (action) => existsIn(model.dialect, action) && levelOf(model, action) === level,
  );
  const isShardLevel = (action: string): number => Number(action.includes("["));
  const others = known.toSorted((a, b) => isShardLevel(a) - isShardLevel(b));
  return [...new Set([...BEST_KNOWN.filter((action) => known.includes(action)), ...others])];
}

/** The sets of actions that the roles name. Two actions that are in the same sets are granted alike. */
function actionSetsOf(roles: readonly Role[]): Syntax[] {
  const privileges = roles.flatMap((role) => [
    ...role.cluster.map(({ privilege }) => privilege),
    ...role.clusterExclusions,
    ...[...role.indices, ...role.indexExclusions].flatMap((entry) => entry.privileges),
  ]);
  const sets = privileges.flatMap((each) => [each.actions, each.plainIndexActions, each.failureActions]);
  return [...new Set(sets.filter((set) => set !== undefined))];
}

function examplesOfActions(actions: Syntax, roles: readonly Role[]): string[] {
  // The empty text is no action, but `*` matches it.
  const examples = regionsOf(intersection([actions, complement(wildcard(""))]), actionSetsOf(roles));
  return Array.from(examples, ({ text }) => text);
}

/** Elasticsearch grants `manage_own_api_key` by looking at each request, so only its name shows that a user has it. */
function isHeldByName(decider: Decider, model: Model, name: string, level: Level, question: CheckQuestion): boolean {
  if (!model.vocabulary || level !== "cluster" || question.remote !== undefined) return false;
  const { has_privileges } = decider.decide({ has_privileges: { cluster: [name] }, limited_by: question.limited_by });
  return has_privileges?.has_all_requested === true;
}

function indexDetails(results: readonly Result[], targets: Targets): Pick<Answer, "denied" | "access"> {
  const reading = results.find(({ question }) => SHOWING_DOCUMENTS.includes(question.action));
  return reading ? { denied: [], access: accessAsWritten(reading.decision, targets) } : { denied: [] };
}

/** An action group for indices can also include actions that only a cluster permission grants. */
function clusterDetails(decider: Decider, model: Model, privilege: NamedPrivilege): Pick<Answer, "missing_on_cluster"> {
  if (model.vocabulary) return {};
  const onCluster = knownActionsAt(model, privilege, "cluster", undefined);
  const lacking = onCluster.filter((action) => action.startsWith("indices:") && !decider.decide({ action }).allowed);
  return lacking.length > 0 ? { missing_on_cluster: lacking } : {};
}

/** An action that needs no role says nothing about this user. */
function isGrantedSomewhere({ switches }: Model, { question, decision }: Result): boolean {
  if (!question.indices) return decision.allowed === true && !matches(switches.openActions, question.action);
  return decision.allowed === true || (decision.denied?.length ?? 0) < question.indices.length;
}

/** One part for each group of actions that have the same reasons. */
function partsOf(
  roles: readonly Role[],
  name: string,
  results: readonly Result[],
  targets: Targets | undefined,
): Part[] {
  const sets = actionSetsOf(roles);
  const groups = new Map<string, Result[]>();
  for (const result of results) {
    const { question, decision } = result;
    const memberships = sets.map((set) => matches(set, question.action));
    listIn(groups, JSON.stringify([decision.allowed, decision.denied, memberships])).push(result);
  }
  return Array.from(groups.values(), ([{ question, decision }, ...others]) => {
    const more = others.length === 1 ? "1 more action" : `${others.length} more actions`;
    const label = others.length === 0 ? undefined : `\`${question.action}\` and ${more} of \`${name}\``;
    return { question, allowed: decision.allowed === true, names: targets?.names, label, patterns: targets?.patterns };
  });
}

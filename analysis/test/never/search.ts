// Looks for grants that break a `never` rule. Automata pick one index name, action and field of each kind that the roles
// can tell apart, and the evaluator decides them. If none is allowed, no name, action or field is. It throws `LimitError`.

import type { Policy, Question, Subject } from "../../../bindings/index.js";
import {
  ANY_STRING,
  LimitError,
  type Model,
  matches,
  NOTHING,
  type Role,
  type Syntax,
  TreeIds,
  union,
} from "../../../compiler/internal.js";
import { actionTreesOf } from "../../diff/model/entries.js";
import { plainNames } from "../../diff/samples/plain-names.js";
import { ActionSamples, sampleTexts } from "../../diff/samples/texts.js";
import { loadModel, withDirectRoles } from "../../model/probe.js";
import type { Scope } from "./scope.js";
import type { NeverRule } from "./types.js";

const MAX_QUESTIONS = 2_000_000;

/** One question, and what the cluster must hold for it. */
interface Attempt {
  readonly question: Question;
  readonly catalog: unknown;
}

export class GrantSearch {
  readonly #model: Model;
  readonly #rule: NeverRule;
  readonly #scope: Scope;
  readonly #policy: Policy;
  readonly #names: ReadonlyMap<Role, string>;
  readonly #actions: ActionSamples;
  #catalog: unknown = null;
  #questionCount = 0;

  /** `roles` are all that will be asked about. They must have no variables. */
  constructor(model: Model, rule: NeverRule, scope: Scope, roles: readonly Role[]) {
    this.#model = model;
    this.#rule = rule;
    this.#scope = scope;
    this.#names = new Map(roles.map((role, position) => [role, String(position)]));
    // A role counts even if it grants only one step of a request, or if a setting protects the index from it.
    const switches = { ...model.switches, checkedAs: {}, protectedNames: NOTHING, singleFilterActions: NOTHING };
    const renamed = Array.from(this.#names, ([role, name]) => ({ ...role, name }));
    this.#policy = loadModel(withDirectRoles({ ...model, switches }, renamed));
    this.#actions = new ActionSamples(this.#actionTreesOf(roles), new TreeIds());
  }

  /** A forbidden question that a user with all these roles is allowed. `ignoresFields` asks about the action alone. */
  find(roles: readonly Role[], ignoresFields = false): Question | undefined {
    const subject = this.#policy.subject({
      username: "someone",
      roles: roles.map((role) => this.#names.get(role) ?? ""),
    });
    const fields =
      this.#rule.fields && !ignoresFields ? sampleTexts(this.#rule.fields, fieldTreesOf(roles)) : undefined;
    for (const attempt of this.#attempts(roles)) {
      const question = this.#ask(subject, attempt, fields);
      if (question) return question;
    }
    return undefined;
  }

  #ask(subject: Subject, { question, catalog }: Attempt, fields: string[] | undefined): Question | undefined {
    this.#questionCount++;
    if (this.#questionCount > MAX_QUESTIONS)
      throw new LimitError(`it takes more than the limit of ${MAX_QUESTIONS} questions`);
    if (catalog !== this.#catalog) this.#policy.setCatalog(catalog);
    this.#catalog = catalog;

    const { allowed, access = {}, error } = subject.decide({ ...question, fields });
    // rolecast denies where the server's choice is arbitrary, so the server may well allow it.
    if (error?.code === "ambiguous-restriction") return { ...question, ...(fields && { fields }) };
    if (error) throw new LimitError(error.message);
    if (!allowed) return undefined;
    if (fields === undefined) return question;
    const [readable] = Object.values(access).flatMap((each) => each.fields ?? []);
    return readable === undefined ? undefined : { ...question, fields: [readable] };
  }

  *#attempts(roles: readonly Role[]): Generator<Attempt> {
    const { actions, failureActions = NOTHING, indices } = this.#rule;
    const samples = this.#actions.of(this.#actionTreesOf(roles));
    const onData = samples.filter((action) => matches(actions, action));
    if (indices === undefined) {
      for (const action of onData) yield { question: { action }, catalog: null };
      return;
    }
    const onFailures = samples.filter((action) => matches(failureActions, action));
    for (const { name, catalog } of this.#namesFor(roles, indices)) {
      for (const action of onData) yield { question: { action, indices: [name] }, catalog };
      for (const action of onFailures) yield { question: { action, indices: [`${name}::failures`] }, catalog };
    }
  }

  /** The real names come first, because they make the best examples. */
  *#namesFor(roles: readonly Role[], indices: Syntax): Generator<{ name: string; catalog: unknown }> {
    const { restrictedNames, selectors } = this.#model.switches;
    for (const name of this.#scope.catalogNames) yield { name, catalog: this.#scope.catalog };

    const entries = roles.flatMap((role) => [...role.indices, ...role.indexExclusions]);
    const patterns = entries.map(({ names }) => union(names.map(({ syntax }) => syntax)));
    const valid = plainNames(selectors);
    let names = sampleTexts(indices, patterns, valid);
    // The restricted names make a large automaton, so they are added only when they can matter.
    if (names.some((name) => matches(restrictedNames, name))) {
      names = sampleTexts(indices, [...patterns, restrictedNames], valid);
    }
    for (const name of names) yield { name, catalog: null };
    // OpenSearch combines restrictions differently on an index that exists.
    if (this.#rule.fields) for (const name of names) yield { name, catalog: { indices: [{ name }] } };
  }

  #actionTreesOf(roles: readonly Role[]): Syntax[] {
    const { actions, failureActions = ANY_STRING } = this.#rule;
    const privileges = roles.flatMap((role) => [
      ...role.cluster.map(({ privilege }) => privilege),
      ...role.clusterExclusions,
      ...[...role.indices, ...role.indexExclusions].flatMap((entry) => entry.privileges),
    ]);
    return [actions, failureActions, ...privileges.flatMap(actionTreesOf)];
  }
}

function fieldTreesOf(roles: readonly Role[]): Syntax[] {
  const rules = roles.flatMap(({ indices }) => indices.flatMap(({ fields }) => fields ?? []));
  return rules.flatMap(({ shown, hidden }) => [shown ?? NOTHING, hidden ?? NOTHING]);
}

// Lists the questions for changed entries: one for each kind of name, action and so on that the roles can tell apart.
// If the evaluator answers all of them alike, it answers every question alike.

import type { Question } from "../../../bindings/index.js";
import { ANY_STRING, literal, matches, type Switches, type Syntax } from "../../../compiler/internal.js";
import { allEntriesOf, type Comparison, type RolePair } from "../model/comparison.js";
import { actionTreesOf, type Entry } from "../model/entries.js";
import { distinctBy, SIDES } from "../model/sides.js";
import { IndexSampler } from "./index-samples.js";
import { anyOf, type Groups, groupsOf, remotesOf, type Sample } from "./sample.js";
import { ActionSamples, sampleTexts } from "./texts.js";

export class Sampler {
  readonly #comparison: Comparison;
  readonly #switchActions: readonly Syntax[];
  readonly #actions: ActionSamples;
  readonly #indexSampler: IndexSampler;

  /** `pairs` are all that will be asked about. */
  constructor(comparison: Comparison, pairs: readonly RolePair[]) {
    this.#comparison = comparison;
    this.#switchActions = SIDES.flatMap((side) => actionTreesOfSwitches(comparison.models[side].switches));
    this.#actions = new ActionSamples(this.#actionTreesOf(allEntriesOf(pairs)), comparison.treeIds);
    this.#indexSampler = new IndexSampler(comparison);
  }

  /** For a user who holds all the roles. Throws `LimitError`. */
  *of(held: readonly RolePair[], changed: readonly Entry[]): Generator<Sample> {
    const { treeIds } = this.#comparison;
    const scopeOf = ({ area, pattern, clusters, condition }: Entry): string =>
      `${area} ${treeIds.of(pattern.syntax)} ${condition?.kind} ${clusters && treeIds.of(anyOf(clusters))}`;
    const distinct = distinctBy(changed, scopeOf);
    const actions = (): readonly string[] => this.#actions.of(this.#actionTreesOf(allEntriesOf(held)));
    for (const area of new Set(distinct.map((entry) => entry.area))) {
      const changedInArea = distinct.filter((entry) => entry.area === area);
      if (area === "indices") yield* this.#indexSampler.of(held, changedInArea, actions());
      else if (area === "cluster") yield* clusterSamples(held, changedInArea, actions());
      else yield* this.#nameSamples(changedInArea, groupsOf(this.#comparison, held, area));
    }
  }

  #actionTreesOf(entries: readonly Entry[]): Syntax[] {
    const own = entries.flatMap(({ area, pattern, privileges = [] }) =>
      area === "cluster" ? [pattern.syntax] : privileges.flatMap(actionTreesOf),
    );
    return [...this.#switchActions, ...own];
  }

  *#nameSamples(changedInArea: readonly Entry[], groups: Groups): Generator<Sample> {
    const { models, placeholders } = this.#comparison;
    const defined = SIDES.map((side) => models[side].switches.definedTenants);
    for (const entry of changedInArea) {
      for (const name of sampleTexts(placeholders.tree(entry.pattern.syntax), [...groups(entry), ...defined])) {
        yield { entry, name, asked: [{ question: entry.area === "tenants" ? { tenant: name } : { run_as: name } }] };
      }
    }
  }
}

function actionTreesOfSwitches(switches: Switches): Syntax[] {
  const { clusterActions, openActions, compositeActions, protectedActions, checkedAs } = switches;
  const special = [...Object.entries(checkedAs), ...Object.entries(switches.impliedByIndexAction ?? {})].flat(2);
  return [clusterActions, openActions, compositeActions, protectedActions, ...special.map(literal)];
}

function* clusterSamples(
  held: readonly RolePair[],
  changedInArea: readonly Entry[],
  actions: readonly string[],
): Generator<Sample> {
  const entries = allEntriesOf(held).filter(({ area }) => area === "cluster");
  const scopes = entries.flatMap(({ condition }) =>
    condition?.kind === "applications" ? [anyOf(condition.applications)] : [],
  );
  const applications = scopes.length === 0 ? [] : sampleTexts(ANY_STRING, scopes);
  const applicationParts: Question[] = [{}, ...applications.map((name) => ({ applications: [name] }))];
  for (const entry of changedInArea) {
    for (const remote of remotesOf(entry, entries)) {
      for (const action of actions.filter((each) => matches(entry.pattern.syntax, each))) {
        const asked = applicationParts.map((part) => ({ question: { action, ...part, ...remote } }));
        yield { entry, name: action, asked };
      }
    }
    // A privilege over one's own objects gives more than the actions that hold for any request.
    if (entry.condition?.kind === "own") {
      yield { entry, asked: [{ question: { has_privileges: { cluster: [entry.pattern.text] } } }] };
    }
  }
}

// Lists the questions for changed entries: one for each kind of name, action and so on that the roles can tell apart.
// If the evaluator answers all of them alike, it answers every question alike.

import type { Question } from "../../../bindings/index.js";
import { ANY_STRING, literal, matches, type Switches, type Syntax } from "../../../compiler/internal.js";
import { allEntriesOf, type Comparison, type RolePair } from "../model/comparison.js";
import { actionTreesOf, type Entry } from "../model/entries.js";
import { distinctBy, SIDES } from "../model/sides.js";
import { IndexSpots } from "./index-samples.js";
import { anyOf, type Groups, groupsOf, remotesOf, type Spot } from "./sample.js";
import { ActionSamples, samplesOf } from "./texts.js";

export class Spots {
  readonly #comparison: Comparison;
  readonly #switchActions: readonly Syntax[];
  readonly #actions: ActionSamples;
  readonly #indexSpots: IndexSpots;

  /** `pairs` are all that will be asked about. */
  constructor(comparison: Comparison, pairs: readonly RolePair[]) {
    this.#comparison = comparison;
    this.#switchActions = SIDES.flatMap((side) => actionTreesOfSwitches(comparison.models[side].switches));
    this.#actions = new ActionSamples(this.#actionTreesOf(allEntriesOf(pairs)), comparison.shapes);
    this.#indexSpots = new IndexSpots(comparison);
  }

  /** For a user who holds all the roles. Throws `LimitError`. */
  *of(held: readonly RolePair[], changed: readonly Entry[]): Generator<Spot> {
    const { shapes } = this.#comparison;
    const scopeOf = ({ area, pattern, clusters, condition }: Entry): string =>
      `${area} ${shapes.of(pattern.syntax)} ${condition?.kind} ${clusters && shapes.of(anyOf(clusters))}`;
    const distinct = distinctBy(changed, scopeOf);
    const actions = (): readonly string[] => this.#actions.of(this.#actionTreesOf(allEntriesOf(held)));
    for (const area of new Set(distinct.map((entry) => entry.area))) {
      const focus = distinct.filter((entry) => entry.area === area);
      if (area === "indices") yield* this.#indexSpots.of(held, focus, actions());
      else if (area === "cluster") yield* clusterSpots(held, focus, actions());
      else yield* this.#nameSpots(focus, groupsOf(this.#comparison, held, area));
    }
  }

  #actionTreesOf(entries: readonly Entry[]): Syntax[] {
    const own = entries.flatMap(({ area, pattern, privileges = [] }) =>
      area === "cluster" ? [pattern.syntax] : privileges.flatMap(actionTreesOf),
    );
    return [...this.#switchActions, ...own];
  }

  *#nameSpots(focus: readonly Entry[], groups: Groups): Generator<Spot> {
    const { models, standIns } = this.#comparison;
    const defined = SIDES.map((side) => models[side].switches.definedTenants);
    for (const entry of focus) {
      for (const name of samplesOf(standIns.tree(entry.pattern.syntax), [...groups(entry), ...defined])) {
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

function* clusterSpots(
  held: readonly RolePair[],
  focus: readonly Entry[],
  actions: readonly string[],
): Generator<Spot> {
  const entries = allEntriesOf(held).filter(({ area }) => area === "cluster");
  const scopes = entries.flatMap(({ condition }) =>
    condition?.kind === "applications" ? [anyOf(condition.applications)] : [],
  );
  const applications = scopes.length === 0 ? [] : samplesOf(ANY_STRING, scopes);
  const applicationParts: Question[] = [{}, ...applications.map((name) => ({ applications: [name] }))];
  for (const entry of focus) {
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

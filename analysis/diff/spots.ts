// Lists the questions on which a changed entry could make a difference: one for each kind of name, action, type and so
// on that the roles can tell apart. If the evaluator answers all of them alike, it answers every question alike.

import type { Question } from "../../bindings/types.js";
import { matches } from "../../compiler/automata/language.js";
import { listIn } from "../../compiler/emit/numbering.js";
import type { Pattern, Switches } from "../../compiler/model.js";
import { ANY_STRING, literal, NOTHING, type Syntax, union } from "../../compiler/patterns/syntax.js";
import { allEntriesOf, type Comparison, type RolePair } from "./comparison.js";
import { actionTreesOf, type Entry } from "./entries.js";
import { plainNames } from "./plain-names.js";
import { ActionSamples, samplesOf } from "./samples.js";
import { distinctBy, SIDES } from "./sides.js";

export interface Asked {
  readonly question: Question;
  /** Present where the name is to be a data stream. */
  readonly catalog?: unknown;
}

/** The questions about one thing that an entry matches. */
export interface Spot {
  readonly entry: Entry;
  /** The index, cluster-level action, user or tenant. Absent for index-level actions that name no index. */
  readonly name?: string;
  readonly asked: readonly Asked[];
}

function treesOf(patterns: readonly Pattern[] = []): Syntax[] {
  return patterns.map(({ syntax }) => syntax);
}

function actionTreesIn(entries: readonly Entry[]): Syntax[] {
  return entries.flatMap(({ area, pattern, privileges = [] }) =>
    area === "cluster" ? [pattern.syntax] : privileges.flatMap(actionTreesOf),
  );
}

function actionTreesOfSwitches(switches: Switches): Syntax[] {
  const { clusterActions, openActions, compositeActions, protectedActions, checkedAs } = switches;
  const special = [...Object.entries(checkedAs), ...Object.entries(switches.impliedByIndexAction ?? {})].flat(2);
  return [clusterActions, openActions, compositeActions, protectedActions, ...special.map(literal)];
}

export class Spots {
  readonly #comparison: Comparison;
  readonly #switches: readonly Switches[];
  readonly #switchActions: readonly Syntax[];
  readonly #actions: ActionSamples;
  readonly #fields = new Map<string, string[]>();

  /** `pairs` are all that will be asked about. */
  constructor(comparison: Comparison, pairs: readonly RolePair[]) {
    this.#comparison = comparison;
    this.#switches = SIDES.map((side) => comparison.models[side].switches);
    this.#switchActions = this.#switches.flatMap(actionTreesOfSwitches);
    this.#actions = new ActionSamples(
      [...this.#switchActions, ...actionTreesIn(allEntriesOf(pairs))],
      comparison.shapes,
    );
  }

  /** For a user who holds all the roles. Throws `LimitError`. */
  *of(held: readonly RolePair[], changed: readonly Entry[]): Generator<Spot> {
    const all = allEntriesOf(held);
    const { shapes } = this.#comparison;
    const scopeOf = ({ pattern, clusters, condition }: Entry): string =>
      `${shapes.of(pattern.syntax)} ${condition?.kind} ${clusters?.map(({ syntax }) => shapes.of(syntax))}`;
    for (const area of new Set(changed.map((entry) => entry.area))) {
      const entries = all.filter((entry) => entry.area === area);
      const focus = distinctBy(
        changed.filter((entry) => entry.area === area),
        scopeOf,
      );
      if (area === "indices") yield* this.#indexSpots(focus, entries, this.#groupsOf(held, area));
      else if (area === "cluster") yield* this.#clusterSpots(focus, entries);
      else yield* this.#nameSpots(focus, this.#groupsOf(held, area));
    }
  }

  *#indexSpots(focus: readonly Entry[], entries: readonly Entry[], groups: readonly Syntax[]): Generator<Spot> {
    const actions = this.#actions.of([...this.#switchActions, ...actionTreesIn(entries)]);
    const askAbout = this.#indexQuestions(actions, entries);
    for (const entry of focus) {
      const names = this.#indexNames(entry, entries, groups);
      for (const remote of remotesOf(entry, entries)) {
        for (const name of names) yield { entry, name, asked: askAbout(name, remote) };
      }
    }
    const typeParts = this.#typesOf(entries);
    for (const entry of distinctBy(focus, ({ clusters }) => clusters)) {
      for (const remote of remotesOf(entry, entries)) {
        const asked = actions.flatMap((action) =>
          typeParts.map((types) => ({ question: { action, ...types, ...remote } })),
        );
        yield { entry, asked };
      }
    }
  }

  #indexQuestions(actions: readonly string[], entries: readonly Entry[]): (name: string, remote: Question) => Asked[] {
    const privileges = entries.flatMap((entry) => entry.privileges ?? []);
    const isIndexLevel = (action: string): boolean =>
      this.#switches.some(({ clusterActions }) => !matches(clusterActions, action));
    const actionsIn = (part: "plainIndexActions" | "failureActions"): string[] => {
      const trees = [...new Set(privileges.flatMap((privilege) => privilege[part] ?? []))];
      return actions.filter((action) => trees.some((tree) => matches(tree, action)));
    };
    const onData = actions.filter(isIndexLevel);
    const onStreams = actionsIn("plainIndexActions");
    const onFailures = this.#switches.some(({ selectors }) => selectors) ? actionsIn("failureActions") : [];
    const typeParts = this.#typesOf(entries);
    const fieldPart = this.#fieldsOf(entries);

    return (name, remote) => {
      const catalog = { data_streams: [{ name, backing_indices: [`.ds-${name}-000001`] }] };
      const on = (index: string, action: string): Question => ({ action, indices: [index], ...fieldPart, ...remote });
      return [
        ...typeParts.flatMap((types) => onData.map((action) => ({ question: { ...on(name, action), ...types } }))),
        ...onFailures.map((action) => ({ question: on(`${name}::failures`, action) })),
        ...onStreams.map((action) => ({ question: on(name, action), catalog })),
      ];
    };
  }

  /** The server's own reserved names make a large automaton, so they join the walk only where they can matter. */
  #indexNames(entry: Entry, entries: readonly Entry[], groups: readonly Syntax[]): string[] {
    const { standIns, shapes } = this.#comparison;
    const within = standIns.tree(entry.pattern.syntax);
    const valid = plainNames(this.#switches.every(({ selectors }) => selectors));
    const reserved = this.#switches.flatMap(({ restrictedNames, protectedNames }) => [restrictedNames, protectedNames]);
    const [before, after] = this.#switches;
    const areToldApart =
      shapes.of(before.protectedNames) !== shapes.of(after.protectedNames) ||
      (before.restrictedNames !== NOTHING && entries.some(({ grant }) => grant?.coversRestricted));
    if (!areToldApart) {
      const names = samplesOf(within, groups, valid);
      if (!names.some((name) => reserved.some((tree) => matches(tree, name)))) return names;
    }
    return samplesOf(within, [...groups, ...reserved], valid);
  }

  *#clusterSpots(focus: readonly Entry[], entries: readonly Entry[]): Generator<Spot> {
    const actions = this.#actions.of([...this.#switchActions, ...actionTreesIn(entries)]);
    const scopes = entries.flatMap(({ condition }) =>
      condition?.kind === "applications" ? [union(treesOf(condition.applications))] : [],
    );
    const applications = scopes.length === 0 ? [] : samplesOf(ANY_STRING, scopes);
    const applicationParts: Question[] = [{}, ...applications.map((name) => ({ applications: [name] }))];
    for (const entry of focus) {
      for (const remote of remotesOf(entry, entries)) {
        for (const action of actions.filter((each) => matches(entry.pattern.syntax, each))) {
          yield {
            entry,
            name: action,
            asked: applicationParts.map((part) => ({ question: { action, ...part, ...remote } })),
          };
        }
        // A privilege over one's own objects gives more than the actions that hold for any request.
        if (entry.condition?.kind !== "own") continue;
        yield { entry, asked: [{ question: { has_privileges: { cluster: [entry.pattern.text] } } }] };
      }
    }
  }

  *#nameSpots(focus: readonly Entry[], groups: readonly Syntax[]): Generator<Spot> {
    const defined = this.#switches.map(({ definedTenants }) => definedTenants);
    for (const entry of focus) {
      const within = this.#comparison.standIns.tree(entry.pattern.syntax);
      for (const name of samplesOf(within, [...groups, ...defined])) {
        yield { entry, name, asked: [{ question: entry.area === "tenants" ? { tenant: name } : { run_as: name } }] };
      }
    }
  }

  /** Patterns with the same terms need not be told apart, which keeps many `*word*` patterns from multiplying. */
  #groupsOf(held: readonly RolePair[], area: Entry["area"]): Syntax[] {
    const groups = new Map<string, Syntax[]>();
    for (const side of SIDES) {
      for (const [position, { entries }] of held.entries()) {
        for (const { pattern, terms } of entries[side].filter((entry) => entry.area === area)) {
          listIn(groups, `${side} ${position} ${terms}`).push(this.#comparison.standIns.tree(pattern.syntax));
        }
      }
    }
    return distinctBy([...groups.values()].map(union), (tree) => this.#comparison.shapes.of(tree));
  }

  /** A request that names no type comes first. */
  #typesOf(entries: readonly Entry[]): Question[] {
    const trees = entries.flatMap(({ grant }) => treesOf(grant?.types));
    return [{}, ...(trees.length === 0 ? [] : samplesOf(ANY_STRING, trees)).map((type) => ({ types: [type] }))];
  }

  #fieldsOf(entries: readonly Entry[]): Question {
    const { shapes } = this.#comparison;
    const grants = [...new Set(entries.flatMap(({ grant }) => grant ?? []))];
    const all = grants.flatMap(({ fields, maskedFields }) => [
      fields?.shown ?? NOTHING,
      fields?.hidden ?? NOTHING,
      union(treesOf(maskedFields)),
    ]);
    const trees = distinctBy(all, (tree) => shapes.of(tree));
    const key = trees.map((tree) => shapes.of(tree)).join();
    const fields = this.#fields.get(key) ?? samplesOf(ANY_STRING, trees);
    this.#fields.set(key, fields);
    return { fields };
  }
}

function remotesOf({ clusters }: Entry, entries: readonly Entry[]): Question[] {
  if (clusters === undefined) return [{}];
  const scopes = [...new Set(entries.map((entry) => entry.clusters))].map((patterns) => union(treesOf(patterns)));
  return samplesOf(union(treesOf(clusters)), scopes).map((remote) => ({ remote }));
}

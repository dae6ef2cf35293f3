// The questions for changed index entries: each kind of name, with each kind of action, type and field.

import type { Question } from "../../../bindings/index.js";
import {
  ANY_STRING,
  literal,
  matches,
  NOTHING,
  type Switches,
  type Syntax,
  sequence,
} from "../../../compiler/internal.js";
import { withParentFields } from "../../model/fields.js";
import { allEntriesOf, type Comparison, type RolePair } from "../model/comparison.js";
import type { Entry } from "../model/entries.js";
import { distinctBy, SIDES } from "../model/sides.js";
import { plainNames } from "./plain-names.js";
import { type Asked, anyOf, groupsOf, remotesOf, type Sample } from "./sample.js";
import { sampleTexts } from "./texts.js";

export class IndexSampler {
  readonly #comparison: Comparison;
  readonly #switches: readonly Switches[];
  readonly #fields = new Map<string, string[]>();

  constructor(comparison: Comparison) {
    this.#comparison = comparison;
    this.#switches = SIDES.map((side) => comparison.models[side].switches);
  }

  *of(held: readonly RolePair[], changedInArea: readonly Entry[], actions: readonly string[]): Generator<Sample> {
    const entries = allEntriesOf(held).filter(({ area }) => area === "indices");
    const groups = groupsOf(this.#comparison, held, "indices");
    const reachesRestricted = entries.some(({ grant }) => grant?.coversRestricted);
    const typeParts = typesOf(entries);
    const askAbout = this.#questions(actions, entries, typeParts);
    for (const entry of changedInArea) {
      const names = this.#namesOf(entry, groups(entry), reachesRestricted);
      for (const remote of remotesOf(entry, entries)) {
        for (const name of names) yield { entry, name, asked: askAbout(name, remote) };
      }
    }

    const withoutIndex = actions.filter((action) => this.#needsNoIndex(action));
    for (const entry of distinctBy(changedInArea, ({ clusters }) => clusters)) {
      for (const remote of remotesOf(entry, entries)) {
        const questions = withoutIndex.flatMap((action) => typeParts.map((types) => ({ action, ...types, ...remote })));
        yield { entry, asked: questions.map((question) => ({ question })) };
      }
    }
  }

  /** Whether index entries can affect the action when a request names no index. */
  #needsNoIndex(action: string): boolean {
    return this.#switches.some(({ clusterActions, compositeActions, allIndices, impliedByIndexAction = {} }) => {
      if (matches(clusterActions, action)) return Object.hasOwn(impliedByIndexAction, action);
      return allIndices !== "error" || matches(compositeActions, action);
    });
  }

  #questions(
    actions: readonly string[],
    entries: readonly Entry[],
    typeParts: readonly Question[],
  ): (name: string, remote: Question) => Asked[] {
    const privileges = entries.flatMap((entry) => entry.privileges ?? []);
    const actionsIn = (part: "plainIndexActions" | "failureActions"): string[] => {
      const trees = [...new Set(privileges.flatMap((privilege) => privilege[part] ?? []))];
      return actions.filter((action) => trees.some((tree) => matches(tree, action)));
    };
    const switches = this.#switches;
    const onData = actions.filter((action) => switches.some(({ clusterActions }) => !matches(clusterActions, action)));
    const onStreams = actionsIn("plainIndexActions");
    const onFailures = switches.some(({ selectors }) => selectors) ? actionsIn("failureActions") : [];
    const onListed = entries.some(({ grant }) => grant?.slot) ? onData : [];
    const clusterLevel = switches.some(({ hidesUncovered }) => hidesUncovered)
      ? actions.filter((action) => !onData.includes(action))
      : [];
    const fields = this.#fieldsOf(entries);

    return (name, remote) => {
      const on = (index: string, action: string): Question => ({ action, indices: [index], fields, ...remote });
      const asStream = { data_streams: [{ name, backing_indices: [`.ds-${name}-000001`] }] };
      const asListed = { indices: [{ name }] };
      return [
        ...typeParts.flatMap((types) => onData.map((action) => ({ question: { ...on(name, action), ...types } }))),
        ...onFailures.map((action) => ({ question: on(`${name}::failures`, action) })),
        ...onStreams.map((action) => ({ question: on(name, action), catalog: asStream })),
        ...onListed.map((action) => ({ question: on(name, action), catalog: asListed })),
        ...clusterLevel.map((action) => ({ question: on(name, action), isClusterLevel: true })),
      ];
    };
  }

  /** The server's own reserved names make a large automaton, so they are sampled only where they can matter. */
  #namesOf(entry: Entry, groups: readonly Syntax[], reachesRestricted: boolean): string[] {
    const { placeholders, treeIds } = this.#comparison;
    const within = placeholders.tree(entry.pattern.syntax);
    const valid = plainNames(this.#switches.every(({ selectors }) => selectors));
    const reserved = this.#switches.flatMap(({ restrictedNames, protectedNames }) => [restrictedNames, protectedNames]);
    const [before, after] = this.#switches;
    const reservedNamesMatter =
      treeIds.of(before.protectedNames) !== treeIds.of(after.protectedNames) ||
      treeIds.of(before.restrictedNames) !== treeIds.of(after.restrictedNames) ||
      (before.restrictedNames !== NOTHING && reachesRestricted);
    if (!reservedNamesMatter) {
      const names = sampleTexts(within, groups, valid);
      if (!names.some((name) => reserved.some((tree) => matches(tree, name)))) return names;
    }
    return sampleTexts(within, [...groups, ...reserved], valid);
  }

  #fieldsOf(entries: readonly Entry[]): string[] {
    const { treeIds } = this.#comparison;
    const isSameTree = (a: Syntax | undefined, b: Syntax): boolean =>
      a !== undefined && treeIds.of(a) === treeIds.of(b);
    const grants = [...new Set(entries.flatMap(({ grant }) => grant ?? []))];
    const all = grants.flatMap(({ fields, maskedFields }) => [fields?.shown, fields?.hidden, anyOf(maskedFields)]);
    const trees = distinctBy(
      all.filter((tree) => tree !== undefined),
      (tree) => treeIds.of(tree),
    );
    const hidden = trees.filter((tree) => grants.some(({ fields }) => isSameTree(fields?.hidden, tree)));
    const key = [trees, hidden].map((list) => list.map((tree) => treeIds.of(tree))).join(";");
    const fields = this.#fields.get(key) ?? sampleFields(trees, hidden);
    this.#fields.set(key, fields);
    return fields;
  }
}

/** Excluding an object also hides its contents, so the fields below a hidden one are sampled too. */
function sampleFields(trees: readonly Syntax[], hidden: readonly Syntax[]): string[] {
  if (hidden.length === 0) return sampleTexts(ANY_STRING, trees);
  const belowHidden = hidden.map((tree) => sequence([tree, literal("."), ANY_STRING]));
  return withParentFields(sampleTexts(ANY_STRING, [...trees, ...belowHidden]));
}

/** The `types` part of a question. A request that names no type comes first. */
function typesOf(entries: readonly Entry[]): Question[] {
  const trees = entries.flatMap(({ grant }) => (grant?.types ? [anyOf(grant.types)] : []));
  const types = trees.length === 0 ? [] : sampleTexts(ANY_STRING, trees);
  return [{}, ...types.map((type) => ({ types: [type] }))];
}

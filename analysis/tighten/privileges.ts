// Chooses the privileges that a person would list for some actions, from those that lie within the old ones.

import {
  isSubset,
  literal,
  type Model,
  matches,
  NOTHING,
  type Privilege,
  type Syntax,
  union,
} from "../../compiler/internal.js";
import { choosePrivileges } from "../actions/advice.js";
import type { Level, NamedPrivilege } from "../actions/everyday-privileges.js";
import { knownActionsIn } from "../actions/known.js";
import { AUTO_PUT_MAPPING } from "../audit-log/events.js";
import { hasAction } from "./uses.js";

/** An action from a log is only written into a role if no dialect could take it for a pattern. */
const SAFE_ACTION = /^(cluster|indices):[\w/.:+[\]-]+$/;
const NOT_FOR_PEOPLE = /cross_cluster|transport_client|manage_own_api_key/;

export class PrivilegeChooser {
  readonly #model: Model;
  readonly #level: Level;
  readonly #old: readonly Privilege[];
  readonly #limits: Readonly<Record<"actions" | "plain" | "failures", Syntax>>;
  readonly #isWithin = new Map<NamedPrivilege, boolean>();
  readonly #choices = new Map<string, NamedPrivilege[]>();

  constructor(model: Model, level: Level, old: readonly Privilege[]) {
    this.#model = model;
    this.#level = level;
    this.#old = old;
    this.#limits = {
      actions: union(old.map(({ actions }) => actions)),
      plain: union(old.flatMap(({ actions, plainIndexActions = NOTHING }) => [actions, plainIndexActions])),
      failures: union(old.map(({ failureActions = NOTHING }) => failureActions)),
    };
  }

  /** Actions that the old privileges lack are ignored. `isPlainIndex` says that no data stream is concerned. */
  choose(used: Iterable<string>, isPlainIndex = false): NamedPrivilege[] {
    const actions = [...used].filter((action) => this.#old.some((privilege) => hasAction(privilege, action))).sort();
    const key = JSON.stringify([actions, isPlainIndex]);
    const chosen = this.#choices.get(key) ?? this.#choose(actions, isPlainIndex);
    this.#choices.set(key, chosen);
    return chosen;
  }

  /** Whether the privileges have the action wherever the old ones did. */
  covers(privileges: readonly NamedPrivilege[], action: string, isPlainIndex: boolean): boolean {
    const mayBePlain = isPlainIndex || !matches(this.#limits.actions, action);
    return privileges.some((each) => (mayBePlain ? hasAction(each, action) : matches(each.actions, action)));
  }

  #choose(actions: readonly string[], isPlainIndex: boolean): NamedPrivilege[] {
    const accepts = (privilege: NamedPrivilege): boolean => this.#accepts(privilege);
    const isCovered = (privileges: readonly NamedPrivilege[], action: string): boolean =>
      this.covers(privileges, action, isPlainIndex);
    const everyday = (wanted: readonly string[]): NamedPrivilege[] =>
      choosePrivileges(this.#model, this.#level, wanted, { accepts }).privileges;

    // `index` and `create_doc` update the mappings of a plain index, so `write` need not be kept for that alone.
    const hasAutoConfigure = everyday([AUTO_PUT_MAPPING]).some(({ name }) => name !== "write");
    const chosen = everyday(actions.filter((action) => hasAutoConfigure || action !== AUTO_PUT_MAPPING));
    for (const action of actions) if (!isCovered(chosen, action)) chosen.push(this.#fallback(action));

    const needed = new Set(chosen);
    for (const privilege of chosen) {
      const others = [...needed].filter((other) => other !== privilege);
      if (actions.every((action) => isCovered(others, action))) needed.delete(privilege);
    }
    return this.#inOldTerms([...needed]);
  }

  /** For an action that no everyday privilege has. */
  #fallback(action: string): NamedPrivilege {
    const { vocabulary } = this.#model;
    if (!vocabulary && SAFE_ACTION.test(action)) return { name: action, actions: literal(action) };
    const named = (this.#level === "cluster" ? vocabulary?.clusterPrivileges : vocabulary?.indexPrivileges) ?? [];
    const candidates = [
      ...this.#old,
      ...named.filter((each) => !NOT_FOR_PEOPLE.test(each.name) && this.#accepts(each)),
    ];
    const proper = candidates.filter(({ actions }) => matches(actions, action));
    const fitting = proper.length > 0 ? proper : this.#old.filter((privilege) => hasAction(privilege, action));
    return fitting.toSorted((a, b) => knownActionsIn(a.actions).length - knownActionsIn(b.actions).length)[0];
  }

  /** The old list stays as it is if the new one has no fewer actions. Otherwise what remains of it comes first. */
  #inOldTerms(chosen: readonly NamedPrivilege[]): NamedPrivilege[] {
    const isSame = chosen.length > 0 && isSubset(this.#limits.actions, union(chosen.map(({ actions }) => actions)));
    if (isSame) return [...this.#old];
    const isAmong = (privileges: readonly NamedPrivilege[], { name }: NamedPrivilege): boolean =>
      privileges.some((other) => other.name === name);
    return [...this.#old.filter((old) => isAmong(chosen, old)), ...chosen.filter((each) => !isAmong(this.#old, each))];
  }

  #accepts(privilege: NamedPrivilege): boolean {
    const { actions, plainIndexActions = NOTHING, failureActions = NOTHING } = privilege;
    const limits = this.#limits;
    const isWithin =
      this.#isWithin.get(privilege) ??
      (isSubset(actions, limits.actions) &&
        isSubset(plainIndexActions, limits.plain) &&
        isSubset(failureActions, limits.failures));
    this.#isWithin.set(privilege, isWithin);
    return isWithin;
  }
}

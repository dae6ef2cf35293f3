// The two policies, and what every step of a diff shares.

import type { Catalog } from "../../../bindings/internal.js";
import { type Model, type Role, TreeIds } from "../../../compiler/internal.js";
import { EMPTY_ROLE } from "../../model/probe.js";
import { type Entry, entriesOf } from "./entries.js";
import { GrantKeys } from "./grant-keys.js";
import { Overlaps } from "./overlap.js";
import { Placeholders } from "./placeholders.js";
import { type Both, both } from "./sides.js";

/** A role as each policy has it. Where it is not defined, it is empty. */
export interface RolePair {
  readonly name: string;
  readonly roles: Both<Role>;
  readonly entries: Both<readonly Entry[]>;
}

export class Comparison {
  readonly models: Both<Model>;
  readonly catalog: Catalog | undefined;
  readonly overlaps: Overlaps;
  readonly treeIds = new TreeIds();
  readonly placeholders: Placeholders;
  readonly keys: GrantKeys;
  /** By name: the user's own roles in order, and then the built-in ones. */
  readonly pairs: ReadonlyMap<string, RolePair>;

  constructor(models: Both<Model>, catalog?: Catalog) {
    this.models = models;
    this.catalog = catalog;
    this.overlaps = new Overlaps(catalog);
    this.placeholders = new Placeholders([models.old, models.new]);
    this.keys = new GrantKeys([models.old, models.new], this.treeIds);

    const byName = both((side) => new Map(models[side].roles.map((role) => [role.name, role])));
    const all = [...models.new.roles, ...models.old.roles];
    const namesOf = (builtIn: boolean): string[] =>
      all
        .filter((role) => role.builtIn === builtIn)
        .map(({ name }) => name)
        .sort();
    const names = [...new Set([...namesOf(false), ...namesOf(true)])];
    const rolesNamed = (name: string): Both<Role | undefined> => both((side) => byName[side].get(name));
    this.pairs = new Map(names.map((name) => [name, this.pairOf(name, rolesNamed(name))]));
  }

  pairOf(name: string, parts: Both<Partial<Role> | undefined>): RolePair {
    const roles = both((side) => ({ ...EMPTY_ROLE, ...parts[side], name }));
    return { name, roles, entries: both((side) => entriesOf(roles[side], this.keys)) };
  }
}

export function allEntriesOf(pairs: Iterable<RolePair>): Entry[] {
  return [...pairs].flatMap(({ entries }) => [...entries.old, ...entries.new]);
}

// Records which parts of which roles the traffic used. A check counts for every entry that grants it, not only for one,
// because each of them may add documents or fields to what the user sees.

import { type Catalog, concreteIndices, own } from "../../bindings/internal.js";
import {
  type IndexGrant,
  isRestricted,
  isSubset,
  matches,
  type Pattern,
  type Role,
  type Switches,
  type Syntax,
} from "../../compiler/internal.js";
import { entriesOf } from "./entries.js";
import { type Scope, Scopes } from "./scopes.js";

/** The actions that were used on each scope of a pattern. */
export type PatternUse = Map<Scope, Set<string>>;

export interface IndexUse {
  readonly action: string;
  readonly name: string;
  /** The names that the client wrote, one of which may be an alias of `name`. */
  readonly written: readonly string[];
  /** The client's wildcards, if the server would refuse rather than narrow them. */
  readonly wildcards: readonly Syntax[];
  /** The use only counts if more indices like this one will be created. */
  readonly isForSeries?: boolean;
}

export class Uses {
  readonly scopes = new Scopes();
  /** The roles will be merged into a new one, so that one unrestricted entry is enough for each use. */
  readonly isForOneRole: boolean;
  readonly #switches: Switches;
  readonly #catalog: Catalog;
  readonly #cluster = new Map<Role, Set<string>>();
  readonly #runAs = new Map<Role, Set<string>>();
  readonly #patterns = new Map<IndexGrant, Map<Pattern, PatternUse>>();

  constructor(switches: Switches, catalog: Catalog, isForOneRole: boolean) {
    this.#switches = switches;
    this.#catalog = catalog;
    this.isForOneRole = isForOneRole;
  }

  clusterActionsOf(role: Role): string[] {
    return [...(this.#cluster.get(role) ?? [])].sort();
  }

  runAsUsersOf(role: Role): string[] {
    return [...(this.#runAs.get(role) ?? [])].sort();
  }

  of(entry: IndexGrant, pattern: Pattern): PatternUse | undefined {
    return this.#patterns.get(entry)?.get(pattern);
  }

  addCluster(roles: readonly Role[], action: string): void {
    for (const role of roles) this.#cluster.set(role, (this.#cluster.get(role) ?? new Set<string>()).add(action));
  }

  addRunAs(roles: readonly Role[], user: string): void {
    for (const role of roles) this.#runAs.set(role, (this.#runAs.get(role) ?? new Set<string>()).add(user));
  }

  addIndex(roles: readonly Role[], use: IndexUse): void {
    const listed = this.#catalog.entries.get(use.name);
    const members = listed && this.#switches.aliases !== "by-name" ? concreteIndices(listed) : [];
    for (const name of new Set([use.name, ...members.map((member) => member.name)])) {
      this.#addOneIndex(roles, { ...use, name });
    }
  }

  /** For an action whose indices the log does not show. With `within`, only patterns that lie within it count. */
  addWholePatterns(roles: readonly Role[], action: string, within?: Syntax): void {
    for (const [entry, actions] of this.#entriesWith(roles, action)) {
      for (const pattern of entry.names) {
        const counts = within === undefined || pattern.pieces !== undefined || isSubset(pattern.syntax, within);
        if (counts) this.#add(entry, pattern, pattern, actions);
      }
    }
  }

  #addOneIndex(roles: readonly Role[], use: IndexUse): void {
    const isRestrictedName = matches(this.#switches.restrictedNames, use.name);
    let isFullyGranted = false;
    for (const [entry, actions] of this.#entriesWith(roles, use.action)) {
      if (isRestrictedName && !entry.coversRestricted) continue;
      if (this.isForOneRole && isFullyGranted && !isRestricted(entry)) continue;
      for (const [pattern, scope] of this.#scopesOf(entry, use)) {
        this.#add(entry, pattern, scope, actions);
        isFullyGranted ||= !isRestricted(entry) && pattern.pieces === undefined;
      }
    }
  }

  /** Each of the entry's patterns that reaches the index, with the part of it that the use needs. */
  *#scopesOf(entry: IndexGrant, use: IndexUse): Generator<[Pattern, Scope]> {
    const names = this.#namesFor(use.name, use.written);
    const wildcards = use.wildcards.filter((term) => names.some((each) => matches(term, each)));
    for (const pattern of entry.names) {
      // The values of variables may differ from one login to the next.
      const matched = pattern.pieces ? use.name : names.find((each) => matches(pattern.syntax, each));
      if (matched === undefined) continue;
      const scope = this.scopes.around(matched, pattern, wildcards);
      if (!use.isForSeries || scope.syntax.kind !== "literal") yield [pattern, scope];
    }
  }

  /** The names by which a pattern can reach an index. One that will outlive the index comes first. */
  #namesFor(name: string, written: readonly string[]): string[] {
    const direct = this.#catalog.entries.get(name)?.parents ?? [];
    const parents = [...direct, ...direct.flatMap((parent) => parent.parents)].filter(
      ({ kind }) => kind === "data_stream" || this.#switches.aliases !== "by-name",
    );
    const lasting = parents.filter((parent) => parent.kind === "data_stream" || written.includes(parent.name));
    return [...lasting, { name }, ...parents].map((each) => each.name);
  }

  /** Each entry that has the action, with the actions that the server checks in its place. */
  *#entriesWith(roles: readonly Role[], logged: string): Generator<[IndexGrant, string[]]> {
    const { checkedAs } = this.#switches;
    const checked = own(checkedAs, logged) ? checkedAs[logged] : [logged];
    for (const entry of roles.flatMap(entriesOf)) {
      const actions = checked.filter((action) => entry.privileges.some((privilege) => hasAction(privilege, action)));
      if (actions.length > 0) yield [entry, actions];
    }
  }

  #add(entry: IndexGrant, pattern: Pattern, scope: Scope, actions: readonly string[]): void {
    const patterns = this.#patterns.get(entry) ?? new Map<Pattern, PatternUse>();
    const use: PatternUse = patterns.get(pattern) ?? new Map();
    const used = use.get(scope) ?? new Set<string>();
    for (const action of actions) used.add(action);
    this.#patterns.set(entry, patterns.set(pattern, use.set(scope, used)));
  }
}

export function hasAction(privilege: { actions: Syntax; plainIndexActions?: Syntax }, action: string): boolean {
  return [privilege.actions, privilege.plainIndexActions].some((actions) => actions && matches(actions, action));
}

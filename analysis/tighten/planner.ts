// Works out what remains of a role, given its uses.

import type { Catalog } from "../../bindings/internal.js";
import {
  type IndexGrant,
  isRestricted,
  isSubset,
  listIn,
  type Model,
  matches,
  type Pattern,
  type Privilege,
  type Role,
} from "../../compiler/internal.js";
import type { Level, NamedPrivilege } from "../actions/everyday-privileges.js";
import { API_KEY_ACTION } from "../replay/judge.js";
import { isRemoteName } from "../replay/known-indices.js";
import { quoteList } from "../words.js";
import { clusterGrantsOf, entriesOf, unloggedParts, unloggedPrivileges } from "./entries.js";
import { type EntryPlan, namesOf, type RolePlan, textsOf } from "./plan.js";
import { PrivilegeChooser } from "./privileges.js";
import { isSafeName, type Scope } from "./scopes.js";
import type { Uses } from "./uses.js";

interface ScopePlan {
  readonly scope: Scope;
  readonly actions: readonly string[];
  readonly privileges: readonly NamedPrivilege[];
}

/** A pattern stays whole if more names than this would replace it. */
const MAX_NAMES_FOR_PATTERN = 20;

export class Planner {
  readonly #model: Model;
  readonly #uses: Uses;
  readonly #catalog: Catalog | undefined;
  readonly #choosers = new Map<string, PrivilegeChooser>();

  /** Without a catalog, any name may be a data stream. */
  constructor(model: Model, uses: Uses, catalog: Catalog | undefined) {
    this.#model = model;
    this.#uses = uses;
    this.#catalog = catalog;
  }

  plan(role: Role): RolePlan {
    const entries = entriesOf(role);
    // A new role starts from nothing, so it has no such privileges to keep.
    const unlogged = this.#uses.isForOneRole ? [] : unloggedPrivileges(role);
    const unseen = [...unloggedParts(role), ...(unlogged.length > 0 ? [quoteList(namesOf(unlogged))] : [])];
    const pinned = entries.filter(
      (entry) => this.#restrictsWithoutGranting(entry) && this.#unusedNames(entry).length > 0,
    );
    return {
      role,
      cluster: this.#planCluster(role, unlogged),
      entries: entries.map((entry) => this.#planEntry(entry, unlogged)),
      runAs: this.#planRunAs(role),
      kept: [
        ...unseen.map((what) => `its ${what} cannot be seen in a log`),
        ...pinned.map(
          (entry) =>
            `${quoteList(this.#unusedNames(entry))} went unused, but the entry's restrictions also limit what other roles grant there`,
        ),
      ],
    };
  }

  #planCluster(role: Role, unlogged: readonly Privilege[]): string[] {
    const grants = clusterGrantsOf(role);
    const actions = this.#uses.clusterActionsOf(role);
    const usesApiKeys = actions.some((action) => API_KEY_ACTION.test(action));
    const kept = grants.filter(({ privilege, condition }) => (condition ? usesApiKeys : unlogged.includes(privilege)));
    const ordinary = grants.filter(({ privilege, condition }) => !condition && !unlogged.includes(privilege));
    const privileges = ordinary.map(({ privilege }) => privilege);
    const names = namesOf([
      ...kept.map(({ privilege }) => privilege),
      ...this.#chooser("cluster", privileges).choose(actions),
    ]);
    return inOldOrder(names, namesOf(grants.map(({ privilege }) => privilege)));
  }

  #planRunAs(role: Role): string[] {
    const users = this.#uses.runAsUsersOf(role);
    const names = role.runAs.flatMap(({ text, syntax }) => {
      const matched = users.filter((user) => matches(syntax, user));
      return matched.every(isSafeName) && matched.length <= MAX_NAMES_FOR_PATTERN ? matched : [text];
    });
    return [...new Set(names)];
  }

  #planEntry(entry: IndexGrant, unlogged: readonly Privilege[]): EntryPlan {
    const names = textsOf(entry.names);
    const unchanged = { entry, parts: [{ names, privileges: entry.privileges }], unusedNames: [] };
    const chooser = this.#chooser("index", entry.privileges);
    if (entry.privileges.some((privilege) => unlogged.includes(privilege))) return unchanged;

    // In Search Guard 6 a pattern is a key, in which a dot has a meaning of its own.
    if (this.#restrictsWithoutGranting(entry) || this.#model.dialect === "search-guard-6") {
      const uses = entry.names.flatMap((pattern) => [...(this.#uses.of(entry, pattern)?.values() ?? [])]);
      const privileges = chooser.choose(new Set(uses.flatMap((actions) => [...actions])));
      if (privileges.length > 0) return { entry, parts: [{ names, privileges }], unusedNames: [] };
      return isRestricted(entry) ? unchanged : { entry, parts: [], unusedNames: names };
    }

    const scopes = this.#withoutRepeats(
      entry.names.flatMap((pattern) => this.#planPattern(entry, pattern, chooser)),
      chooser,
    );
    const parts = [...byPrivileges(scopes)].map((group) => ({
      names: [...new Set(group.map(({ scope }) => scope.text))],
      privileges: group[0].privileges,
    }));
    return { entry, parts, unusedNames: this.#unusedNames(entry) };
  }

  #planPattern(entry: IndexGrant, pattern: Pattern, chooser: PrivilegeChooser): ScopePlan[] {
    if (isForRemoteCluster(pattern)) return [{ scope: pattern, actions: [], privileges: entry.privileges }];
    const planOf = (scope: Scope, actions: readonly string[]): ScopePlan => ({
      scope,
      actions,
      privileges: chooser.choose(actions, this.#hasOnlyPlainIndices(scope)),
    });
    const used = [...(this.#uses.of(entry, pattern) ?? [])].map(([scope, actions]) => planOf(scope, [...actions]));
    const groups = byPrivileges(used.sort((a, b) => (a.scope.text < b.scope.text ? -1 : 1)));
    return groups.flatMap((group) => {
      const actions = [...new Set(group.flatMap((each) => each.actions))];
      const folded = this.#uses.scopes.fold(
        group.map(({ scope }) => scope),
        pattern,
      );
      return (folded.length > MAX_NAMES_FOR_PATTERN ? [pattern] : folded).map((scope) => planOf(scope, actions));
    });
  }

  /** A scope does not need the actions that it has through a wider one. */
  #withoutRepeats(plans: readonly ScopePlan[], chooser: PrivilegeChooser): ScopePlan[] {
    const current = [...plans];
    const wildcards = [...plans.keys()].filter(
      (at) => plans[at].scope.syntax.kind !== "literal" && !plans[at].scope.pieces,
    );
    for (const [position, { scope, actions }] of plans.entries()) {
      if (scope.pieces !== undefined || actions.length === 0) continue;
      const wider = wildcards.filter((at) => at !== position && isSubset(scope.syntax, plans[at].scope.syntax));
      const inherited = wider.flatMap((at) => current[at].privileges);
      const isPlain = this.#hasOnlyPlainIndices(scope);
      const left = actions.filter((action) => !chooser.covers(inherited, action, isPlain));
      current[position] = { scope, actions: left, privileges: chooser.choose(left, isPlain) };
    }
    return current.filter(({ privileges }) => privileges.length > 0);
  }

  #unusedNames(entry: IndexGrant): string[] {
    return textsOf(entry.names.filter((pattern) => !this.#uses.of(entry, pattern) && !isForRemoteCluster(pattern)));
  }

  /** Outside Elasticsearch, a restriction applies to its indices whichever role grants the action. */
  #restrictsWithoutGranting(entry: IndexGrant): boolean {
    return isRestricted(entry) && !this.#model.switches.restrictionsFollowAction;
  }

  #hasOnlyPlainIndices({ syntax, pieces }: Scope): boolean {
    if (this.#catalog === undefined || pieces !== undefined) return false;
    return [...this.#catalog.related.values()].every(({ name, kind, members }) => {
      const isStream = kind === "data_stream" || members.some((member) => member.kind === "data_stream");
      return !isStream || !matches(syntax, name);
    });
  }

  /** Many entries list the same privileges, and choosing among them takes automata. */
  #chooser(level: Level, privileges: readonly Privilege[]): PrivilegeChooser {
    const key = JSON.stringify([level, namesOf(privileges)]);
    const chooser = this.#choosers.get(key) ?? new PrivilegeChooser(this.#model, level, privileges);
    this.#choosers.set(key, chooser);
    return chooser;
  }
}

function inOldOrder(names: readonly string[], old: readonly string[]): string[] {
  return [...old.filter((name) => names.includes(name)), ...names.filter((name) => !old.includes(name))];
}

function isForRemoteCluster({ text, pieces }: Pattern): boolean {
  return pieces === undefined && !text.startsWith("/") && isRemoteName(text);
}

function byPrivileges(scopes: readonly ScopePlan[]): ScopePlan[][] {
  const groups = new Map<string, ScopePlan[]>();
  for (const scope of scopes) listIn(groups, JSON.stringify(namesOf(scope.privileges).sort())).push(scope);
  return [...groups.values()];
}

// The shared part of the checks for an entry that undoes another's restriction. It finds the entries that a user may
// have together with a restricted one, on an index that both cover.

import { ANY_STRING, type IndexGrant, type Model, type Role } from "../../../compiler/internal.js";
import { sharedName } from "../../model/overlap.js";
import { RoleProbes } from "../../model/probe.js";
import { DELETE_INDEX, privilegeWith } from "../../model/restriction-kinds.js";
import { type Restriction, restrictionsOf } from "../../model/restrictions.js";
import { fileAndLine } from "../../words.js";
import type { LintCode } from "../codes.js";
import type { Lint } from "../lint.js";
import { Assignments } from "./assignments.js";

/** A restriction gets one finding, so a few conflicts are enough. */
const MAX_CONFLICTS = 3;

export interface Entry {
  readonly role: Role;
  readonly grant: IndexGrant;
  readonly restrictions: readonly Restriction[];
}

export interface Conflict {
  readonly entry: Entry;
  readonly index: string;
}

export interface ConflictKind {
  readonly code: LintCode;
  /** What the conflict does to the restriction. */
  readonly verb: string;
  readonly fix: string;
  /** A quick test, before the patterns are compared. */
  mayConflict(model: Model, restricted: Entry, restriction: Restriction, other: Entry): boolean;
  /** Adds its probes now, and returns a function that asks them later. */
  prepareCheck(probes: RoleProbes, restricted: Entry, restriction: Restriction, conflict: Conflict): () => boolean;
}

export function conflictLint({ code, verb, fix, mayConflict, prepareCheck }: ConflictKind): Lint {
  return (model, found) => {
    const entries = new Entries(model);
    // A server treats an index that exists differently. The probes read the catalog when they are first asked.
    const existing: { name: string }[] = [];
    const probes = new RoleProbes(model, { username: "someone" }, { indices: existing });
    const checks: (() => void)[] = [];

    function prepare(restricted: Entry, restriction: Restriction): void {
      const conflicts = entries.conflictsOf(restricted, (other) => mayConflict(model, restricted, restriction, other));
      for (const { index } of conflicts) existing.push({ name: index });
      const confirmations = conflicts.map((conflict) => prepareCheck(probes, restricted, restriction, conflict));
      checks.push(() => {
        const conflict = conflicts.find((_, position) => confirmations[position]());
        if (conflict) found(restriction.place, code, describeConflict(restricted, restriction, conflict, verb), fix);
      });
    }

    return {
      role(role) {
        for (const restricted of entries.of(role))
          for (const restriction of restricted.restrictions) prepare(restricted, restriction);
      },
      finish() {
        for (const check of checks) check();
      },
    };
  };
}

class Entries {
  readonly #assignments: Assignments;
  readonly #byRole: ReadonlyMap<Role, readonly Entry[]>;
  readonly #otherRoles: readonly Role[];

  constructor(model: Model) {
    const assignments = new Assignments(model);
    this.#assignments = assignments;
    this.#byRole = new Map(model.roles.map((role) => [role, localEntries(role)]));
    // Nobody is surprised that an administrator sees everything, or by a built-in role that nobody is given.
    this.#otherRoles = model.roles.filter(
      (role) => !isAdministrator(role) && (!role.builtIn || assignments.isMapped(role)),
    );
  }

  of(role: Role): readonly Entry[] {
    return this.#byRole.get(role) ?? [];
  }

  /** Among the entries that pass `mayConflict`, those of the roles that go with the restricted's come first. */
  conflictsOf(restricted: Entry, mayConflict: (entry: Entry) => boolean): Conflict[] {
    const assignments = this.#assignments;
    const conflicts: Conflict[] = [];
    const heldTogether = assignments.rolesHeldWith(restricted.role);
    for (const role of heldTogether.concat(this.#otherRoles.filter((each) => !heldTogether.includes(each)))) {
      if (assignments.areForDifferentUsers(restricted.role, role)) continue;
      for (const entry of this.of(role)) {
        if (entry === restricted || !mayConflict(entry)) continue;
        const index = sharedName(restricted.grant.names, entry.grant.names);
        if (index === undefined || !assignments.mayHaveBoth(restricted.role, role)) continue;
        conflicts.push({ entry, index });
        if (conflicts.length === MAX_CONFLICTS) return conflicts;
      }
    }
    return conflicts;
  }
}

/** The two entries as the roles that contain them, in the order of their file. */
export function asRoles(restricted: Entry, { entry }: Conflict): IndexGrant[][] {
  if (restricted.role !== entry.role) return [[restricted.grant], [entry.grant]];
  return [restricted.role.indices.filter((grant) => grant === restricted.grant || grant === entry.grant)];
}

/** "role `a` (roles.yml:3) overrides the field mask of role `b` on `logs` for users who have both" */
function describeConflict(restricted: Entry, { kind }: Restriction, { entry, index }: Conflict, verb: string): string {
  const where = entry.role.builtIn ? "built in" : fileAndLine(entry.grant.place);
  const what = `${verb} the ${kind} of role \`${restricted.role.name}\` on \`${index}\``;
  if (entry.role === restricted.role) return `another entry of the same role (${where}) ${what}`;
  return `role \`${entry.role.name}\` (${where}) ${what} for users who have both`;
}

function localEntries(role: Role): Entry[] {
  const local = role.indices.filter(({ clusters }) => !clusters);
  return local.map((grant) => ({ role, grant, restrictions: restrictionsOf(grant) }));
}

function isAdministrator({ indices }: Role): boolean {
  const isEverywhere = ({ names }: IndexGrant): boolean => names.some(({ syntax }) => syntax === ANY_STRING);
  return indices.some((grant) => isEverywhere(grant) && privilegeWith(grant, [DELETE_INDEX]));
}

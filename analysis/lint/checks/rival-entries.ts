// The frame of the lints about an entry that undoes another's restriction: it finds the entries that a user may hold
// beside a restricted one, on an index that both cover.

import { ANY_STRING, type IndexGrant, type Model, type Role } from "../../../compiler/internal.js";
import { sharedName } from "../../model/overlap.js";
import { RoleProbes } from "../../model/probe.js";
import { privilegeWith } from "../../model/restriction-kinds.js";
import { type Restriction, restrictionsOf } from "../../model/restrictions.js";
import { fileAndLine } from "../../words.js";
import type { LintCode } from "../codes.js";
import type { Lint } from "../lint.js";
import { Holders } from "./assignments.js";

/** A restriction gets one finding, so a few rivals are enough. */
const MAX_RIVALS = 3;

export interface Entry {
  readonly role: Role;
  readonly grant: IndexGrant;
  readonly restrictions: readonly Restriction[];
}

export interface Rival {
  readonly entry: Entry;
  readonly index: string;
}

export interface Rivalry {
  readonly code: LintCode;
  /** What the rival does to the restriction. */
  readonly verb: string;
  readonly fix: string;
  /** A quick test, before the patterns are compared. */
  isSuspect(model: Model, victim: Entry, restriction: Restriction, other: Entry): boolean;
  /** Adds its probes now, and gives the function that asks them. */
  trial(probes: RoleProbes, victim: Entry, restriction: Restriction, rival: Rival): () => boolean;
}

export function rivalryLint({ code, verb, fix, isSuspect, trial }: Rivalry): Lint {
  return (model, found) => {
    const entries = new Entries(model);
    // A server treats an index that exists differently. The probes read the catalog when they are first asked.
    const existing: { name: string }[] = [];
    const probes = new RoleProbes(model, { username: "someone" }, { indices: existing });
    const checks: (() => void)[] = [];

    function prepare(victim: Entry, restriction: Restriction): void {
      const rivals = entries.rivalsOf(victim, (other) => isSuspect(model, victim, restriction, other));
      for (const { index } of rivals) existing.push({ name: index });
      const trials = rivals.map((rival) => trial(probes, victim, restriction, rival));
      checks.push(() => {
        const rival = rivals.find((_, position) => trials[position]());
        if (rival) found(restriction.place, code, describeRivalry(victim, restriction, rival, verb), fix);
      });
    }

    return {
      role(role) {
        for (const victim of entries.of(role))
          for (const restriction of victim.restrictions) prepare(victim, restriction);
      },
      finish() {
        for (const check of checks) check();
      },
    };
  };
}

class Entries {
  readonly #holders: Holders;
  readonly #byRole: ReadonlyMap<Role, readonly Entry[]>;
  readonly #strangers: readonly Role[];

  constructor(model: Model) {
    const holders = new Holders(model);
    this.#holders = holders;
    this.#byRole = new Map(model.roles.map((role) => [role, localEntries(role)]));
    // Nobody is surprised that an administrator sees everything, or by a built-in role that nobody is given.
    this.#strangers = model.roles.filter((role) => !isAdministrator(role) && (!role.builtIn || holders.isMapped(role)));
  }

  of(role: Role): readonly Entry[] {
    return this.#byRole.get(role) ?? [];
  }

  /** Among the entries that pass `isSuspect`, those of the roles that go with the victim's come first. */
  rivalsOf(victim: Entry, isSuspect: (entry: Entry) => boolean): Rival[] {
    const holders = this.#holders;
    const rivals: Rival[] = [];
    const companions = holders.companionsOf(victim.role);
    for (const role of companions.concat(this.#strangers.filter((each) => !companions.includes(each)))) {
      if (holders.areForDifferentUsers(victim.role, role)) continue;
      for (const entry of this.of(role)) {
        if (entry === victim || !isSuspect(entry)) continue;
        const index = sharedName(victim.grant.names, entry.grant.names);
        if (index === undefined || !holders.mayHoldBoth(victim.role, role)) continue;
        rivals.push({ entry, index });
        if (rivals.length === MAX_RIVALS) return rivals;
      }
    }
    return rivals;
  }
}

/** The two entries as the roles that hold them, in the order of their file. */
export function asRoles(victim: Entry, { entry }: Rival): IndexGrant[][] {
  if (victim.role !== entry.role) return [[victim.grant], [entry.grant]];
  return [victim.role.indices.filter((grant) => grant === victim.grant || grant === entry.grant)];
}

/** "role `a` (roles.yml:3) lifts the field mask of role `b` on `logs` for users who hold both" */
function describeRivalry(victim: Entry, { kind }: Restriction, { entry, index }: Rival, verb: string): string {
  const where = entry.role.builtIn ? "built in" : fileAndLine(entry.grant.place);
  const what = `${verb} the ${kind} of role \`${victim.role.name}\` on \`${index}\``;
  if (entry.role === victim.role) return `another entry of the same role (${where}) ${what}`;
  return `role \`${entry.role.name}\` (${where}) ${what} for users who hold both`;
}

function localEntries(role: Role): Entry[] {
  const local = role.indices.filter(({ clusters }) => !clusters);
  return local.map((grant) => ({ role, grant, restrictions: restrictionsOf(grant) }));
}

function isAdministrator({ indices }: Role): boolean {
  const isEverywhere = ({ names }: IndexGrant): boolean => names.some(({ syntax }) => syntax === ANY_STRING);
  return indices.some((grant) => isEverywhere(grant) && privilegeWith(grant, ["indices:admin/delete"]));
}

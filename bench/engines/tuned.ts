// The fastest code that we could write by hand for this very workload. It relies on what each role's three patterns are,
// on every group having a role, and on an action being a read or a write.

import { groupsOf, type Workload, type WorkloadRequest, type WorkloadRole } from "../workload.js";
import { type Engine, preparedByUser } from "./engine.js";
import { regExpSource } from "./hand-written.js";

export interface TunedRole {
  readonly prefix: string;
  readonly exact: string;
  /** A role has one of these two. */
  readonly suffix: string | undefined;
  readonly regExp: RegExp | undefined;
  readonly writes: boolean;
}

const READ = "indices:data/read/";

export function tunedRole({ patterns: [prefix, exact, third], writes }: WorkloadRole): TunedRole {
  const isSuffix = third.startsWith("*");
  const regExp = isSuffix ? undefined : new RegExp(`^${regExpSource(third)}$`);
  return { prefix: prefix.slice(0, -1), exact, suffix: isSuffix ? third.slice(1) : undefined, regExp, writes };
}

function roleFinder(roles: readonly WorkloadRole[]): (user: WorkloadRequest["user"]) => TunedRole[] {
  const byGroup = new Map<string, TunedRole>();
  const bySubtree = new Map<string, TunedRole>();
  for (const role of roles) {
    if (role.groupPattern === role.group) byGroup.set(role.group, tunedRole(role));
    else bySubtree.set(role.groupPattern.slice(1), tunedRole(role));
  }
  return (user) =>
    groupsOf(user).map((group) => byGroup.get(group) ?? bySubtree.get(group.slice(group.indexOf(",")))) as TunedRole[];
}

function allows(held: readonly TunedRole[], action: string, name: string): boolean {
  const reads = action.startsWith(READ);
  for (const role of held) {
    if (!reads && !role.writes) continue;
    if (name === role.exact || name.startsWith(role.prefix)) return true;
    if (role.suffix ? name.endsWith(role.suffix) : role.regExp?.test(name)) return true;
  }
  return false;
}

/** `startsWith` and `endsWith` in place of patterns. Nothing has to be built for a user, so it is best for a new one. */
export function stringTests({ roles, requests, allowed }: Workload): Engine {
  const rolesOf = roleFinder(roles);
  const held = preparedByUser(requests, rolesOf);
  const common = { name: "hand-written, string tests", expected: allowed };
  return {
    known: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++)
          answers[i] = Number(allows(held[i], requests[i].action, requests[i].indices[0]));
      },
    },
    fresh: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) {
          const { user, action, indices } = requests[i];
          answers[i] = Number(allows(rolesOf(user), action, indices[0]));
        }
      },
    },
  };
}

function joined(held: readonly TunedRole[]): { names: Set<string>; regExp: RegExp } {
  const sources = held.flatMap(({ prefix, suffix, regExp }) => [prefix, regExp?.source.slice(1) ?? `.*${suffix}$`]);
  return {
    names: new Set(held.map(({ exact }) => exact)),
    regExp: new RegExp(held.length > 0 ? `^(?:${sources.join("|")})` : "$^"),
  };
}

/** A `Set` of exact names and one `RegExp` for each known user. Compiling that for a new user would be far slower. */
export function regExpPerUser({ roles, requests, allowed }: Workload): Pick<Engine, "known"> {
  const rolesOf = roleFinder(roles);
  const prepared = preparedByUser(requests, (user) => ({
    read: joined(rolesOf(user)),
    write: joined(rolesOf(user).filter(({ writes }) => writes)),
  }));
  function pass(answers: Uint8Array): void {
    for (let i = 0; i < answers.length; i++) {
      const { action, indices } = requests[i];
      const { names, regExp } = action.startsWith(READ) ? prepared[i].read : prepared[i].write;
      answers[i] = Number(names.has(indices[0]) || regExp.test(indices[0]));
    }
  }
  return { known: { name: "hand-written, a RegExp for each user", expected: allowed, pass } };
}

// What a team would write for this one policy: a Map from group to role, and regular expressions compiled once.
// It knows nothing of the forms of a DN, restricted indices or aliases.

import { entriesOf, groupsOf, type Workload, type WorkloadRole } from "../workload.js";
import { type Engine, preparedByUser } from "./engine.js";

interface Entry {
  readonly names: RegExp;
  readonly actions: RegExp;
}

/** The source of a regular expression for a wildcard or a `/regexp/` of the workload. */
export function regExpSource(pattern: string): string {
  if (pattern.startsWith("/")) return pattern.slice(1, -1);
  return pattern.replace(/[.[\]]/g, "\\$&").replaceAll("*", ".*");
}

/** One expression for all of an entry's patterns. */
export function nameExpression(patterns: readonly string[]): RegExp {
  return new RegExp(`^(?:${patterns.map(regExpSource).join("|")})$`);
}

/** Returns a function from a user's groups to what `prepare` made of each of their roles. */
export function groupMapper<T>(
  roles: readonly WorkloadRole[],
  prepare: (role: WorkloadRole) => T,
): (groups: readonly string[]) => T[] {
  const byGroup = new Map<string, T>();
  const bySubtree = new Map<string, T>();
  for (const role of roles) {
    if (role.groupPattern.startsWith("*")) bySubtree.set(role.groupPattern.slice(1), prepare(role));
    else byGroup.set(role.groupPattern, prepare(role));
  }
  return (groups) => {
    const held = new Set<T>();
    for (const group of groups) {
      const exact = byGroup.get(group);
      if (exact) held.add(exact);
      for (let comma = group.indexOf(","); comma >= 0; comma = group.indexOf(",", comma + 1)) {
        const above = bySubtree.get(group.slice(comma));
        if (above) held.add(above);
      }
    }
    return [...held];
  };
}

function allows(roles: readonly (readonly Entry[])[], action: string, index: string): boolean {
  for (const entries of roles) {
    for (const { names, actions } of entries) {
      if (names.test(index) && actions.test(action)) return true;
    }
  }
  return false;
}

/** Each entry's patterns are one regular expression. */
export function handWritten({ roles, requests, allowed }: Workload): Engine {
  const rolesOf = groupMapper(roles, (role) =>
    entriesOf(role).map(({ names, actions }) => ({ names: nameExpression(names), actions: nameExpression(actions) })),
  );
  const held = preparedByUser(requests, (user) => rolesOf(groupsOf(user)));
  const common = { name: "hand-written, a RegExp for each role", expected: allowed };
  return {
    known: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) {
          answers[i] = Number(allows(held[i], requests[i].action, requests[i].indices[0]));
        }
      },
    },
    fresh: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) {
          const { user, action, indices } = requests[i];
          answers[i] = Number(allows(rolesOf(groupsOf(user)), action, indices[0]));
        }
      },
    },
  };
}

// What a team would write for this one policy: a Map from group to role, and regular expressions compiled once.
// It knows nothing of DN spellings, restricted indices or aliases.

import { entriesOf, groupsOf, type Workload, type WorkloadRole } from "../workload.js";
import { type Engine, preparedByUser } from "./engine.js";

interface Entry {
  readonly names: readonly RegExp[];
  readonly actions: readonly RegExp[];
}

/** The source of a regular expression for a wildcard or a `/regexp/` of the workload. */
export function regExpSource(pattern: string): string {
  if (pattern.startsWith("/")) return pattern.slice(1, -1);
  return pattern.replace(/[.[\]]/g, "\\$&").replaceAll("*", ".*");
}

/** Gives a function from a user's groups to what `prepare` made of each of their roles. */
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
      if (names.some((name) => name.test(index)) && actions.some((each) => each.test(action))) return true;
    }
  }
  return false;
}

/** With `joined`, each entry's patterns are one regular expression, which is faster. */
export function handWritten({ roles, requests, allowed }: Workload, joined = false): Engine {
  function compile(patterns: readonly string[]): RegExp[] {
    const sources = patterns.map(regExpSource);
    return (joined ? [sources.join("|")] : sources).map((source) => new RegExp(`^(?:${source})$`));
  }
  const rolesOf = groupMapper(roles, (role) =>
    entriesOf(role).map(({ names, actions }) => ({ names: compile(names), actions: compile(actions) })),
  );
  const held = preparedByUser(requests, (user) => rolesOf(groupsOf(user)));
  const common = { name: joined ? "hand-written, patterns joined" : "hand-written", expected: allowed };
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

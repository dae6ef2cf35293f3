// Explains a `has_privileges` request.

import type { PrivilegesResponse, Question } from "../../../bindings/index.js";
import { type Context, placeIn } from "../context.js";
import type { Check } from "../types.js";

/** One check for each cell of the response, naming the roles that would make it true alone. */
export function privilegesChecks({ roles, probes, ask }: Context, question: Question): Check[] {
  const alone = roles.map((role) => ({ role, probe: probes.add(role) }));
  const answers = alone.map(({ role, probe }) => ({ role, cells: cellsOf(probe(question).has_privileges) }));
  return [...cellsOf(ask(question).has_privileges)].map(([words, allowed]) => {
    const grants = answers
      .filter(({ cells }) => cells.get(words))
      .map(({ role }) => ({ role: role.name, place: placeIn(role, role.place) }));
    const together = { code: "several-roles", message: "no one role has it, but several do together" };
    return { question: words, allowed, grants, notes: allowed && grants.length === 0 ? [together] : [] };
  });
}

function cellsOf(response: PrivilegesResponse | undefined): Map<string, boolean> {
  const cells = new Map<string, boolean>();
  function add(privileges: Record<string, boolean>, where: string): void {
    for (const [privilege, isHeld] of Object.entries(privileges)) cells.set(`\`${privilege}\` on ${where}`, isHeld);
  }
  add(response?.cluster ?? {}, "the cluster");
  for (const [name, privileges] of Object.entries(response?.index ?? {})) add(privileges, `\`${name}\``);
  for (const [application, resources] of Object.entries(response?.application ?? {})) {
    for (const [name, privileges] of Object.entries(resources)) add(privileges, `\`${name}\` of \`${application}\``);
  }
  return cells;
}

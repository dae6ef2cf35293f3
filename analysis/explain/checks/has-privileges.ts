// Explains a `has_privileges` request.

import type { PrivilegesResponse, Question } from "../../../bindings/index.js";
import type { CheckQuestion } from "../../questions/types.js";
import { type Context, placeIn } from "../context.js";
import type { Check, Note } from "../types.js";

/** Finding a reason compiles probes, so only the first denied privileges get one. */
const MAX_REASONS = 20;

const TOGETHER: Note = { code: "several-roles", message: "no single role has it, but several do together" };

/** One privilege on one target. */
interface Cell {
  readonly allowed: boolean;
  /** The same as a question of its own. Absent for an application's privilege. */
  readonly question?: CheckQuestion;
}

/** One check for each value in the response. `explainPrivilege` gives the checks of a question about a privilege. */
export function privilegesChecks(
  { roles, probes, ask }: Context,
  question: Question,
  explainPrivilege: (question: CheckQuestion) => Check[],
): Check[] {
  const alone = roles.map((role) => ({ role, probe: probes.add(role) }));
  const answers = alone.map(({ role, probe }) => ({ role, cells: cellsOf(probe(question).has_privileges) }));
  const cells = [...cellsOf(ask(question).has_privileges)];
  const explained = cells.filter(([, { allowed }]) => !allowed).slice(0, MAX_REASONS);

  return cells.map(([words, cell]) => {
    const grants = answers
      .filter(({ cells }) => cells.get(words)?.allowed)
      .map(({ role }) => ({ role: role.name, place: placeIn(role, role.place) }));
    if (cell.allowed) return { question: words, allowed: true, grants, notes: grants.length === 0 ? [TOGETHER] : [] };
    const isExplained = cell.question && explained.some(([each]) => each === words);
    const checks = isExplained ? explainPrivilege({ ...cell.question, remote: question.remote }) : [];
    return { question: words, allowed: false, grants, notes: reasonsIn(checks) };
  });
}

function reasonsIn(checks: readonly Check[]): Note[] {
  const denied = checks.find(({ allowed }) => !allowed);
  if (!denied) return [{ code: "no-grant", message: "the user's roles do not cover all of it" }];
  return [{ code: "not-covered", message: `this includes ${denied.question}, which is denied` }, ...denied.notes];
}

function cellsOf(response: PrivilegesResponse | undefined): Map<string, Cell> {
  const cells = new Map<string, Cell>();
  function add(privileges: Record<string, boolean>, where: string, target?: Question): void {
    for (const [privilege, allowed] of Object.entries(privileges)) {
      cells.set(`\`${privilege}\` on ${where}`, { allowed, question: target && { ...target, privilege } });
    }
  }
  add(response?.cluster ?? {}, "the cluster", {});
  for (const [name, privileges] of Object.entries(response?.index ?? {})) {
    add(privileges, `\`${name}\``, { indices: [name] });
  }
  for (const [application, resources] of Object.entries(response?.application ?? {})) {
    for (const [name, privileges] of Object.entries(resources)) add(privileges, `\`${name}\` of \`${application}\``);
  }
  return cells;
}

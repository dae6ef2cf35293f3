// Explains whether a user may run as another.

import type { Question } from "../../../bindings/index.js";
import { quoteList } from "../../words.js";
import { type Context, cite, noteOn, placeIn } from "../context.js";
import type { Check } from "../types.js";

export function runAsCheck({ roles, probes, ask }: Context, question: Question, target: string): Check {
  const entries = roles.flatMap((role) =>
    role.runAs.map((pattern) => ({ role, pattern, probe: probes.add({ runAs: [pattern] }) })),
  );
  const allowed = ask(question).allowed === true;
  const grants = entries
    .filter(({ probe }) => probe(question).allowed)
    .map(({ role, pattern }) => ({
      role: role.name,
      pattern: cite(role, pattern.text, pattern.place),
      place: placeIn(role, pattern.place),
    }));
  const misses = roles
    .filter(({ runAs }) => runAs.length > 0)
    .map((role) => {
      const message = `role \`${role.name}\` may run only as ${quoteList(role.runAs.map(({ text }) => text))}`;
      return noteOn(role, role.runAs[0].place, "wrong-user", message);
    });
  const notes = misses.length > 0 ? misses : [{ code: "no-grant", message: "none of the user's roles has `run_as`" }];
  return { question: `running as \`${target}\``, allowed, grants, notes: allowed ? [] : notes };
}

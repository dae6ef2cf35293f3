// rolecast, through its public entry points.

import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import type { Contender } from "../measure.js";
import { groupsOf, type Workload } from "../workload.js";
import { type Engine, preparedByUser } from "./engine.js";
import { regExpSource } from "./hand-written.js";

export function rolecast(
  { dialect, files, requests, allowed }: Omit<Workload, "roles">,
  catalog?: object,
): Engine & { decide: Contender } {
  const policy = loadPolicy(compile(files, { dialect }).bytecode);
  if (catalog) policy.setCatalog(catalog);
  const subjects = preparedByUser(requests, (user) => policy.subject(user));
  const questions = requests.map(({ action, indices }) => ({ action, indices }));
  const common = { name: "rolecast", expected: allowed };
  return {
    known: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) {
          answers[i] = Number(subjects[i].can(requests[i].action, requests[i].indices[0]));
        }
      },
    },
    fresh: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) {
          answers[i] = Number(policy.subject(requests[i].user).can(requests[i].action, requests[i].indices[0]));
        }
      },
    },
    decide: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) answers[i] = Number(subjects[i].decide(questions[i]).allowed);
      },
    },
  };
}

/** Which of the workload's 4,096 names one user may search: by `can` in a loop, and by one call of `filter`. */
export function filtering({ dialect, files, requests, roles }: Workload): Record<"loop" | "batch", Contender> {
  const [{ user, action }] = requests.filter((request) => request.action.endsWith("search"));
  const subject = loadPolicy(compile(files, { dialect }).bytecode).subject(user);
  const names = requests.map(({ indices }) => indices[0]);
  const held = roles.filter(({ group }) => groupsOf(user).includes(group));
  const patterns = held.flatMap((role) => role.patterns.map(regExpSource));
  const expected = names.map((name) => new RegExp(`^(?:${patterns.join("|")})$`).test(name));

  function mark(answers: Uint8Array, allowed: readonly string[]): void {
    answers.fill(0);
    for (let i = 0, at = 0; at < allowed.length; at++) {
      i = names.indexOf(allowed[at], i);
      answers[i++] = 1;
    }
  }
  const byLoop = (): string[] => names.filter((name) => subject.can(action, name));
  return {
    loop: { name: "can", expected, pass: (answers) => mark(answers, byLoop()) },
    batch: { name: "filter", expected, pass: (answers) => mark(answers, subject.filter(action, names)) },
  };
}

// rolecast, through its public entry points.

import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import type { Contender } from "../measure.js";
import type { Workload } from "../workload.js";
import { type Engine, preparedByUser } from "./engine.js";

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

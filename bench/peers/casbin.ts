// casbin tries every rule that it holds, so its manual advises loading only those that matter. Each known user has an
// enforcer with the rules of their own roles, and a matching function whose expressions are compiled once.

import { createRequire } from "node:module";
import type { Enforcer } from "casbin";
import { type Engine, preparedByUser } from "../engines/engine.js";
import { groupMapper, nameExpression } from "../engines/hand-written.js";
import { groupsOf, type Workload, type WorkloadRequest } from "../workload.js";
import { plainEntries } from "./entries.js";

// Its CommonJS build is the faster one.
const { newEnforcer, newModelFromString }: typeof import("casbin") = createRequire(import.meta.url)("casbin");

const MODEL = `
[request_definition]
r = obj, act
[policy_definition]
p = obj, act
[policy_effect]
e = some(where (p.eft == allow))
[matchers]
m = matches(r.obj, p.obj) && matches(r.act, p.act)
`;

export async function casbin(workload: Workload): Promise<Engine> {
  const { roles, requests, allowed } = workload;
  const compiled = new Map<string, RegExp>();
  function keyOf(patterns: readonly string[]): string {
    const expression = nameExpression(patterns);
    compiled.set(expression.source, expression);
    return expression.source;
  }
  const entriesOfRole = plainEntries(workload);
  const rulesOf = groupMapper(roles, (role) =>
    entriesOfRole(role).map(({ names, actions }) => [keyOf(names), keyOf(actions)]),
  );

  async function emptyEnforcer(): Promise<Enforcer> {
    const enforcer = await newEnforcer(newModelFromString(MODEL));
    await enforcer.addFunction("matches", (text: string, key: string) => compiled.get(key)?.test(text) === true);
    return enforcer;
  }
  function loadRules(enforcer: Enforcer, user: WorkloadRequest["user"]): Enforcer {
    enforcer.clearPolicy();
    enforcer.getModel().addPolicies("p", "p", ([] as string[][]).concat(...rulesOf(groupsOf(user))));
    return enforcer;
  }

  const enforcers = await Promise.all(preparedByUser(requests, async (user) => loadRules(await emptyEnforcer(), user)));
  const shared = await emptyEnforcer();
  const common = { name: "casbin", expected: allowed };
  return {
    known: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) {
          answers[i] = Number(enforcers[i].enforceSync(requests[i].indices[0], requests[i].action));
        }
      },
    },
    fresh: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) {
          const { user, action, indices } = requests[i];
          answers[i] = Number(loadRules(shared, user).enforceSync(indices[0], action));
        }
      },
    },
  };
}

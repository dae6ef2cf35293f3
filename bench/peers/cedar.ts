// Cedar tries every policy of a set, so the sets are sliced and preparsed: one for each known user, and for a new user
// one for each role. It has no regular expressions; `like "audit-team5-*"` stands in for `/audit-team5-[0-9]{4}/`.

import { preparsePolicySet, statefulIsAuthorized } from "@cedar-policy/cedar-wasm/nodejs";
import { type Engine, preparedByUser } from "../engines/engine.js";
import { groupMapper } from "../engines/hand-written.js";
import { groupsOf, type Workload, type WorkloadRole } from "../workload.js";
import { plainEntries } from "./entries.js";

const PRINCIPAL = { type: "User", id: "" };
const RESOURCE = { type: "Index", id: "" };
let setCount = 0;

function preparsed(staticPolicies: string): string {
  const id = String(setCount++);
  const answer = preparsePolicySet(id, { staticPolicies });
  if (answer.type === "failure") throw new Error(answer.errors[0].message);
  return id;
}

function allows(preparsedPolicySetId: string, action: string, index: string): boolean {
  const answer = statefulIsAuthorized({
    principal: PRINCIPAL,
    action: { type: "Action", id: action },
    resource: RESOURCE,
    context: { index },
    entities: [],
    preparsedPolicySetId,
  });
  if (answer.type === "failure") throw new Error(answer.errors[0].message);
  return answer.response.decision === "allow";
}

export function cedar(workload: Workload): Engine {
  const { roles, requests, allowed } = workload;
  const entriesOfRole = plainEntries(workload);
  function policiesOf(role: WorkloadRole): string {
    const policies = entriesOfRole(role).map(({ names, actions }) => {
      const tests = names.map((name) => `context.index like "${name.replace(/^\/(.*)\[.*/, "$1*")}"`);
      const scope = actions.map((action) => `Action::"${action}"`);
      return `permit(principal, action in [${scope.join(", ")}], resource) when { ${tests.join(" || ")} };`;
    });
    return policies.join("\n");
  }
  const rolesOf = groupMapper(roles, (role) => ({ text: policiesOf(role), set: preparsed(policiesOf(role)) }));
  const sets = preparedByUser(requests, (user) => {
    const texts = rolesOf(groupsOf(user)).map(({ text }) => text);
    return preparsed(texts.join("\n"));
  });

  const common = { name: "cedar-wasm", expected: allowed };
  return {
    known: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) {
          answers[i] = Number(allows(sets[i], requests[i].action, requests[i].indices[0]));
        }
      },
    },
    fresh: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) {
          const { user, action, indices } = requests[i];
          answers[i] = Number(rolesOf(groupsOf(user)).some(({ set }) => allows(set, action, indices[0])));
        }
      },
    },
  };
}

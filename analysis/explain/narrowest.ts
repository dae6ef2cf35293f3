// Finds the named privilege or action group that grants an action and the least besides.

import { isSubset, type Model, matches, type Syntax } from "../../compiler/internal.js";
import { knownActionsIn } from "../actions/known.js";

interface Named {
  readonly name: string;
  readonly actions: Syntax;
}

/** Privileges for one server's traffic to another. They are narrow, but not for people. */
const FOR_SERVERS = /cross_cluster|transport_client/;

export function narrowestAdvice(model: Model, action: string, name = ""): string {
  if (!action.includes(":")) return "ask for an action, such as `indices:data/read/search`, not for a privilege";
  const fitting = namedPrivileges(model, action, name).filter(
    (each) => matches(each.actions, action) && !FOR_SERVERS.test(each.name),
  );
  if (fitting.length === 0) return `no named privilege has it: grant \`${action}\` itself`;
  const narrowest = fitting.reduce((best, each) => (isNarrower(each.actions, best.actions) ? each : best));
  const kind = model.vocabulary ? "privilege" : "action group";
  return `the narrowest ${kind} that has it is \`${narrowest.name}\``;
}

function namedPrivileges(
  { vocabulary, actionGroups, switches }: Model,
  action: string,
  name: string,
): readonly Named[] {
  if (!vocabulary) return actionGroups ?? [];
  if (matches(switches.clusterActions, action)) return vocabulary.clusterPrivileges;
  if (!name.endsWith("::failures")) return vocabulary.indexPrivileges;
  return vocabulary.indexPrivileges.flatMap(({ name, failureActions }) =>
    failureActions ? [{ name, actions: failureActions }] : [],
  );
}

/** Two privileges seldom lie one inside the other, so real actions are counted first. */
function isNarrower(a: Syntax, b: Syntax): boolean {
  const difference = knownActionsIn(a).length - knownActionsIn(b).length;
  return difference === 0 ? !isSubset(b, a) && isSubset(a, b) : difference < 0;
}

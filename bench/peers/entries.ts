// The workload's roles in the form that costs a general library least.

import { nameExpression } from "../engines/hand-written.js";
import { entriesOf, type Workload, type WorkloadRole } from "../workload.js";

/**
 * Returns a function from a role to its entries, with action patterns replaced by the asked actions that they match.
 * An entry that no request could use is left out.
 */
export function plainEntries({ requests }: Workload): (role: WorkloadRole) => ReturnType<typeof entriesOf> {
  const asked = [...new Set(requests.map(({ action }) => action))];
  return (role) =>
    entriesOf(role)
      .map(({ names, actions }) => ({ names, actions: asked.filter((each) => nameExpression(actions).test(each)) }))
      .filter(({ actions }) => actions.length > 0);
}

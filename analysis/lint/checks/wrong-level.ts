// An action's name decides whether cluster or index permissions are consulted. Under the other heading it does nothing.

import type { Privilege, Role } from "../../../compiler/internal.js";
import { knownActionsIn } from "../../actions/known.js";
import type { Lint } from "../lint.js";
import { Assignments } from "./assignments.js";

export const wrongLevel: Lint = (model, found) => {
  const assignments = new Assignments(model);
  const clusterLevel = new Set(knownActionsIn(model.switches.clusterActions));
  const onCluster = ({ cluster }: Role): Privilege[] => cluster.map(({ privilege }) => privilege);
  const onIndices = ({ indices }: Role): Privilege[] => indices.flatMap(({ privileges }) => privileges);

  function firstMissing(wanted: readonly string[], granted: readonly Privilege[]): string | undefined {
    return wanted.find((action) => !granted.some(({ actions }) => knownActionsIn(actions).includes(action)));
  }

  return {
    role(role) {
      const heldTogether = assignments.rolesHeldWith(role);
      for (const privilege of onIndices(role)) {
        const meant = actionsMeantBy(privilege);
        if (!meant.every((action) => clusterLevel.has(action))) continue;
        const action = firstMissing(meant, heldTogether.flatMap(onCluster));
        if (action === undefined) continue;
        const message = `\`${action}\` is checked at cluster level, but role \`${role.name}\` grants it only on indices`;
        found(privilege.place, "wrong-level", message, "grant it among the cluster permissions too");
      }
      for (const privilege of onCluster(role)) {
        const meant = actionsMeantBy(privilege);
        if (meant.some((action) => clusterLevel.has(action))) continue;
        const action = firstMissing(meant, heldTogether.flatMap(onIndices));
        if (action === undefined) continue;
        const message = `\`${action}\` is checked on indices, but role \`${role.name}\` grants it only at cluster level`;
        found(privilege.place, "wrong-level", message, `move \`${privilege.name}\` to the indices that it is for`);
      }
    },
  };
};

/** `indices:data/write/bulk*` is written for the sake of `indices:data/write/bulk`, whatever else it matches. */
function actionsMeantBy({ name, actions }: Privilege): readonly string[] {
  const known = knownActionsIn(actions).filter((action) => /^(?:indices|cluster):/.test(action));
  const stem = name.replace(/\*$/, "");
  return known.includes(stem) ? [stem] : known;
}

// Restrictions limit reading only, so a role that may also write can overwrite or delete what it cannot see.

import { entriesOverlap } from "../../model/overlap.js";
import { privilegeWith, WRITES } from "../../model/restriction-kinds.js";
import { restrictionsOf } from "../../model/restrictions.js";
import type { Lint } from "../lint.js";

export const writeWithRestriction: Lint = (_model, found) => ({
  role({ name, indices }) {
    const local = indices.filter(({ clusters }) => !clusters);
    for (const grant of local) {
      const [restriction] = restrictionsOf(grant);
      if (!restriction) continue;
      const writer = [grant, ...local].find((other) => privilegeWith(other, WRITES) && entriesOverlap(grant, other));
      const privilege = writer && privilegeWith(writer, WRITES);
      if (!privilege) continue;
      const message =
        `role \`${name}\` may write with \`${privilege.name}\` where its ${restriction.kind} limits reading, ` +
        "so it can overwrite or delete what it cannot see";
      found(restriction.place, "write-with-restriction", message, "give restricted users read access only");
    }
  },
});

// Turns a release's tables of privileges and actions into syntax trees. The emitter caches trees by identity, so each
// release's are built once.

import type { Privilege } from "../../model.js";
import { complement, intersection, NOTHING, type Syntax } from "../../patterns/syntax.js";
import { oncePer } from "../once.js";
import { tablePatterns } from "./patterns.js";
import type { Tables } from "./tables.js";

export type NamedPrivileges = ReadonlyMap<string, Omit<Privilege, "place">>;

export interface Actions {
  readonly index: NamedPrivileges;
  readonly cluster: NamedPrivileges;
  readonly ownApiKeys: Syntax;
  readonly manageApplications: Syntax;
  readonly writeProfiles: Syntax;
}

export const actionsOf = oncePer(
  (tables: Tables): Actions => ({
    index: indexPrivileges(tables),
    cluster: clusterPrivileges(tables),
    ownApiKeys: tablePatterns(tables.actions.ownApiKeys),
    manageApplications: tablePatterns(tables.actions.manageApplications),
    writeProfiles: tablePatterns(tables.actions.writeProfiles),
  }),
);

function indexPrivileges({ index, actions: { mappingUpdates } }: Tables): NamedPrivileges {
  const plainIndexActions = tablePatterns(mappingUpdates.actions);
  const named = Object.entries(index.privileges).map(([name, { actions, selectors }]) => {
    const syntax = tablePatterns(actions);
    return {
      name,
      actions: selectors.includes("data") ? syntax : NOTHING,
      ...(selectors.includes("failures") && { failureActions: syntax }),
      ...(mappingUpdates.privileges.includes(name) && { plainIndexActions }),
    };
  });
  return new Map(named.map((privilege) => [privilege.name, privilege]));
}

function clusterPrivileges({ cluster }: Tables): NamedPrivileges {
  const named = Object.entries(cluster.privileges).map(([name, { actions, except = [] }]) => ({
    name,
    actions: intersection([tablePatterns(actions), complement(tablePatterns(except))]),
  }));
  return new Map(named.map((privilege) => [privilege.name, privilege]));
}

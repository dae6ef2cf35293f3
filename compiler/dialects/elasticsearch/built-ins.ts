// What every Elasticsearch policy has without saying so: the built-in roles, the switches and the vocabulary.

import { PolicyError } from "../../diagnostics.js";
import type { ApplicationPrivilege, Role, Switches, Vocabulary } from "../../model.js";
import { NOTHING } from "../../patterns/syntax.js";
import { fromJson } from "../../sources/read.js";
import { Report } from "../../sources/report.js";
import { once } from "../once.js";
import { createContext } from "./context.js";
import { tablePatterns } from "./patterns.js";
import { clusterPrivileges, indexPrivileges } from "./privileges.js";
import { readRole } from "./role.js";
import actionTable from "./tables/actions.json" with { type: "json" };
import roleTable from "./tables/built-in-roles.json" with { type: "json" };
import restrictedTable from "./tables/restricted-names.json" with { type: "json" };

export const builtInRoles = once((): readonly Role[] => {
  const place = { file: `(built into ${roleTable.release})`, line: 1, column: 1 };
  const context = createContext(new Report());
  const roles = Object.entries(roleTable.roles).flatMap(
    ([text, body]) => readRole({ text, place }, fromJson(body, place), "export", context) ?? [],
  );
  if (context.report.hasErrors) throw new PolicyError(context.report.diagnostics);
  return roles.map((role) => ({ ...role, builtIn: true }));
});

export const switches = once(
  (): Switches => ({
    questions: ["run_as", "has_privileges", "applications", "remote", "limited_by"],
    directRoles: ["roles"],
    dnAsUsername: false,
    clusterActions: tablePatterns(actionTable.clusterPrefixes.map((prefix) => `${prefix}*`)),
    openActions: tablePatterns(actionTable.open),
    impliedByIndexAction: actionTable.impliedByIndexAction,
    compositeActions: tablePatterns(actionTable.composite),
    checkedAs: {},
    allIndices: "error",
    restrictedNames: tablePatterns([...restrictedTable.registered, ...restrictedTable.presumed]),
    protectedNames: NOTHING,
    protectedActions: NOTHING,
    selectors: true,
    aliases: "by-name",
    singleFilterActions: NOTHING,
    oneRoleForAll: false,
    expressions: "narrow-wildcards",
    narrowedActions: NOTHING,
    restrictionsFollowAction: true,
    unrestrictedGrantLifts: true,
    restrictionsByKey: false,
    hidesUncovered: false,
    definedTenants: NOTHING,
    privateTenant: false,
  }),
);

export function vocabulary(applicationPrivileges: readonly ApplicationPrivilege[]): Vocabulary {
  return {
    indexPrivileges: [...indexPrivileges().values()],
    clusterPrivileges: [...clusterPrivileges().values()],
    indexActionPrefixes: actionTable.indexPrefixes,
    clusterActionPrefixes: actionTable.clusterPrefixes,
    applicationPrivileges,
  };
}

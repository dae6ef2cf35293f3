// How a release of Elasticsearch decides, in the model's terms, and the words that its `has_privileges` knows.

import type { ApplicationPrivilege, Switches, Vocabulary } from "../../model.js";
import { NOTHING } from "../../patterns/syntax.js";
import { oncePer } from "../once.js";
import { actionsOf } from "./actions.js";
import { tablePatterns } from "./patterns.js";
import type { Tables } from "./tables.js";

export const switchesOf = oncePer(
  ({ actions, restricted, hasSelectors }: Tables): Switches => ({
    questions: ["run_as", "has_privileges", "applications", "remote", "limited_by"],
    directRoles: ["roles"],
    dnAsUsername: false,
    clusterActions: tablePatterns(actions.clusterPrefixes.map((prefix) => `${prefix}*`)),
    openActions: tablePatterns(actions.open),
    impliedByIndexAction: actions.impliedByIndexAction,
    compositeActions: tablePatterns(actions.composite),
    checkedAs: {},
    allIndices: "error",
    restrictedNames: tablePatterns([...restricted.registered, ...restricted.presumed]),
    protectedNames: NOTHING,
    protectedActions: NOTHING,
    hidesProtected: false,
    selectors: hasSelectors,
    aliases: "by-name",
    resolvesStreams: false,
    singleFilterActions: NOTHING,
    oneRoleForAll: false,
    expressions: "narrow-wildcards",
    narrowedActions: NOTHING,
    alwaysNarrows: false,
    restrictionsFollowAction: true,
    unrestrictedGrantLifts: true,
    restrictionsByKey: false,
    keysAreResolved: false,
    hidesUncovered: false,
    definedTenants: NOTHING,
    privateTenant: false,
  }),
);

export function vocabularyOf(tables: Tables, applicationPrivileges: readonly ApplicationPrivilege[]): Vocabulary {
  return {
    indexPrivileges: [...actionsOf(tables).index.values()],
    clusterPrivileges: [...actionsOf(tables).cluster.values()],
    indexActionPrefixes: tables.actions.indexPrefixes,
    clusterActionPrefixes: tables.actions.clusterPrefixes,
    applicationPrivileges,
  };
}

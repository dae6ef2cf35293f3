// Turns the model into bytecode. The same model always gives the same bytes.

import * as layout from "../../assembly/layout.js";
import { Numbering, sortedOnce } from "../collections.js";
import type { Model, Switches } from "../model.js";
import { ActionSets } from "./action-sets.js";
import { Fields } from "./fields.js";
import { grantsOf } from "./grants.js";
import { type MappingOutcomes, writeMappings } from "./mappings.js";
import { Matchers } from "./matchers.js";
import { Patterns } from "./patterns.js";
import { writeRoles } from "./roles.js";
import { writeVocabulary } from "./vocabulary.js";
import { Writer } from "./writer.js";

export function emit(model: Model): Uint8Array {
  const { switches, vocabulary } = model;
  const writer = new Writer();
  const patterns = new Patterns(writer);
  const matchers = new Matchers(writer, patterns);

  const { roleNames, roleTemplates, mappings } = numberOutcomes(model);
  const outcomeCount = roleNames.length + roleTemplates.length;
  const fields = new Fields();
  const untriggeredRules = writeMappings(mappings, { writer, treeIds: patterns.treeIds, fields, outcomeCount });
  const fieldTexts = fields.write(writer, matchers);

  const actionSets = new ActionSets(patterns, switches);
  const queries = new Numbering<layout.Template>();
  const grantContext = { actionSets, queries, vocabulary, switches };
  const defined = new Map(model.roles.map((role) => [role.name, role]));
  const roles = roleNames.map((name) => {
    const role = defined.get(name);
    return { grants: role ? grantsOf(role, grantContext) : [], builtIn: role?.builtIn ?? false };
  });
  const { indexMatcher, builtInMatcher, keys, slots } = writeRoles(roles, switches, { writer, patterns, matchers });

  const text: layout.PolicyText = {
    dialect: model.dialect,
    release: model.release.label,
    roles: roleNames,
    roleTemplates,
    fields: fieldTexts,
    queries: queries.items,
    variables: patterns.variables.items,
    keys,
    slots,
    login: model.login,
    vocabulary: vocabulary ? writeVocabulary(writer, patterns, vocabulary) : null,
    ...switchesAsText(switches),
  };
  writer.add(layout.SETTINGS, {
    [layout.SETTINGS_TEXT]: writer.text(JSON.stringify(text)),
    [layout.SETTINGS_SWITCHES]:
      (switches.restrictionsFollowAction ? layout.SWITCH_RESTRICTIONS_FOLLOW_ACTION : 0) |
      (switches.unrestrictedGrantLifts && !switches.keysAreResolved ? layout.SWITCH_UNRESTRICTED_GRANT_OVERRIDES : 0),
    [layout.SETTINGS_INDEX_MATCHER]: indexMatcher,
    [layout.SETTINGS_BUILT_IN_MATCHER]: builtInMatcher,
    [layout.SETTINGS_ACTION_MATCHER]: actionSets.write(writer, matchers, vocabulary !== undefined),
    [layout.SETTINGS_OUTCOME_COUNT]: outcomeCount,
    [layout.SETTINGS_VARIABLE_COUNT]: text.variables.length,
    [layout.SETTINGS_UNTRIGGERED_RULES]: untriggeredRules,
    [layout.SETTINGS_RESTRICTED_NAMES]: patterns.tree(switches.restrictedNames),
    [layout.SETTINGS_DEFINED_TENANTS]: patterns.test([switches.definedTenants]),
  });
  return writer.finish();
}

/** Role ids follow the order of the names, and a role that is mapped but not defined has one too. */
function numberOutcomes(model: Model): {
  roleNames: string[];
  roleTemplates: layout.RoleTemplateText[];
  mappings: MappingOutcomes[];
} {
  const enabled = model.mappings.filter((mapping) => mapping.enabled);
  const named = new Set([...model.roles.map(({ name }) => name), ...enabled.flatMap(({ roles }) => roles)]);
  const roleNames = [...named].sort();
  const roleIds = new Numbering<string>();
  const idOf = (name: string): number => roleIds.of(name, () => name);
  for (const name of roleNames) idOf(name);

  const templates = new Numbering<layout.RoleTemplateText>();
  const mappings = enabled.map((mapping) => {
    const templateIds = mapping.roleTemplates.map(({ template, format }) => {
      const text = { template, isJson: format === "json" };
      return roleNames.length + templates.of(JSON.stringify(text), () => text);
    });
    return { mapping, outcomes: sortedOnce([...mapping.roles.map(idOf), ...templateIds]) };
  });
  return {
    roleNames,
    roleTemplates: templates.items,
    mappings: mappings.filter(({ outcomes }) => outcomes.length > 0),
  };
}

function switchesAsText(switches: Switches): layout.SwitchesText {
  return {
    questions: [...switches.questions],
    directRoles: [...switches.directRoles],
    dnAsUsername: switches.dnAsUsername,
    checkedAs: Object.entries(switches.checkedAs).map(([action, needed]) => [action, ...needed]),
    impliedByIndexAction: Object.entries(switches.impliedByIndexAction ?? {}),
    allIndices: switches.allIndices,
    selectors: switches.selectors,
    aliases: switches.aliases,
    oneRoleForAll: switches.oneRoleForAll,
    expressions: switches.expressions,
    hidesUncovered: switches.hidesUncovered,
    privateTenant: switches.privateTenant,
    hidesProtected: switches.hidesProtected,
    resolvesStreams: switches.resolvesStreams,
    alwaysNarrows: switches.alwaysNarrows,
    resolvedKeys: switches.keysAreResolved ? { lifts: switches.unrestrictedGrantLifts } : null,
  };
}

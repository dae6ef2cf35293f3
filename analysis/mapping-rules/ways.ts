// The ways in which a policy gives each role: its rules, cut into the smallest parts of which any one is enough.

import { RolecastError } from "../../bindings/index.js";
import { renderRoles } from "../../bindings/internal.js";
import {
  constantText,
  listIn,
  type Mapping,
  type Model,
  type RoleTemplate,
  type Rule,
} from "../../compiler/internal.js";
import { writtenValue } from "../words.js";

export interface Way {
  readonly rule: Rule;
  readonly mapping: Mapping;
}

export interface Ways {
  readonly byRole: ReadonlyMap<string, readonly Way[]>;
  /** For the templates that name a role after the user. Equal templates have one key. */
  readonly byTemplate: ReadonlyMap<string, readonly Way[]>;
}

export function waysOf({ mappings }: Model): Ways {
  const byRole = new Map<string, Way[]>();
  const byTemplate = new Map<string, Way[]>();
  for (const mapping of mappings.filter(({ enabled }) => enabled)) {
    // An empty `any` matches nobody, so it is no way to a role.
    const choices = choicesOf(mapping.rule);
    if (choices.length === 0) continue;
    const lists = mapping.roles.map((name) => listIn(byRole, name));
    for (const each of mapping.roleTemplates) {
      const fixed = fixedRolesOf(each)?.map((name) => listIn(byRole, name));
      lists.push(...(fixed ?? [listIn(byTemplate, JSON.stringify([each.format, each.template]))]));
    }
    for (const rule of choices) for (const list of new Set(lists)) list.push({ rule, mapping });
  }
  return { byRole, byTemplate };
}

/** Undefined for a template that depends on the user, or that fails. */
function fixedRolesOf({ template, format }: RoleTemplate): string[] | undefined {
  if (constantText(template) === undefined) return undefined;
  try {
    return renderRoles(template, format === "json", {});
  } catch (error) {
    if (error instanceof RolecastError) return undefined;
    throw error;
  }
}

function choicesOf(rule: Rule): Rule[] {
  if (rule.kind === "field")
    return rule.values.map((value) => ({ ...rule, values: [value], place: writtenValue(value).place }));
  const isChoice = rule.kind === "any" || (rule.kind === "all" && rule.rules.length === 1);
  return isChoice ? rule.rules.flatMap(choicesOf) : [rule];
}

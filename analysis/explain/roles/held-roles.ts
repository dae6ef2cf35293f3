// Traces each of a user's roles back to the mappings that gave it.

import type { User } from "../../../bindings/index.js";
import { renderRoles } from "../../../bindings/internal.js";
import type { Mapping, Model } from "../../../compiler/internal.js";
import { placeIn } from "../context.js";
import type { HeldRole } from "../types.js";
import { RuleTrace } from "./conditions.js";

/** `mappings` are the enabled ones whose rule matches the user. */
export function traceRoles(
  model: Model,
  user: User,
  names: readonly string[],
  mappings: readonly Mapping[],
): HeldRole[] {
  const rules = mappings.map(({ rule }) => rule);
  const trace = new RuleTrace(model, rules, user);
  const definitions = new Map(model.roles.map((role) => [role.name, role]));
  const sources = mappings.map((mapping) => ({
    given: new Set(rolesGivenBy(mapping, user)),
    match: { name: mapping.name, place: mapping.place, conditions: trace.conditions(mapping.rule) },
  }));

  return names.map((name) => {
    const role = definitions.get(name);
    const origin = role?.builtIn ? "built-in" : "policy";
    return {
      name,
      defined: role ? origin : "nowhere",
      place: role && placeIn(role, role.place),
      direct: model.switches.directRoles.find((key) => user[key]?.includes(name)),
      mappings: sources.filter(({ given }) => given.has(name)).map(({ match }) => match),
    };
  });
}

/** Throws a `RolecastError` where a template does not render for this user. */
export function rolesGivenBy(mapping: Mapping, user: User): string[] {
  const rendered = mapping.roleTemplates.flatMap(({ template, format }) =>
    renderRoles(template, format === "json", user),
  );
  return [...mapping.roles, ...rendered];
}

// The nearest misses among mappings and roles: what the user almost has, and would have been enough.

import { RolecastError, type User } from "../../../bindings/index.js";
import { didYouMean, type Mapping, type Model, type Rule } from "../../../compiler/internal.js";
import { describeRule } from "../../mapping-rules/describe.js";
import { quoteList } from "../../words.js";
import type { HeldRole, Note } from "../types.js";
import { RuleTrace } from "./conditions.js";
import { rolesGivenBy } from "./held-roles.js";
import { caseMisses } from "./letter-case.js";

const MAX_MISSES_OF_A_KIND = 5;

export interface Refusal {
  readonly model: Model;
  readonly user: User;
  readonly held: readonly HeldRole[];
  /** The mappings whose rule holds, disabled ones too. */
  readonly matching: ReadonlySet<Mapping>;
  /** Whether these further roles would change the answer. */
  readonly wouldHelp: (roles: readonly string[]) => boolean;
}

/** Mappings that the user misses by a slip: of case, or of the `enabled` switch. */
export function slips(refusal: Refusal): Note[] {
  const { model, user, matching } = refusal;
  const helpful = helpfulMappings(refusal);
  const unmatched = helpful.filter((mapping) => mapping.enabled && !matching.has(mapping));
  const disabled = helpful
    .filter((mapping) => !mapping.enabled && matching.has(mapping))
    .map((mapping) => ({
      code: "disabled-mapping",
      message: `mapping \`${mapping.name}\` matches and would give ${quoteList(rolesOf(mapping, user))}, but is disabled`,
      mapping: mapping.name,
      place: mapping.place,
    }));
  return [caseMisses(model, unmatched, user), disabled].flatMap((notes) => notes.slice(0, MAX_MISSES_OF_A_KIND));
}

/** Longer shots: a role that is held but misspelt, a rule that fails by one condition, and other roles that would do. */
export function alternatives(refusal: Refusal): Note[] {
  const kinds = [misspeltRoles(refusal), oneConditionShort(refusal), otherRoles(refusal)];
  return kinds.flatMap((notes) => notes.slice(0, MAX_MISSES_OF_A_KIND));
}

function helpfulMappings({ model, user, wouldHelp }: Refusal): Mapping[] {
  return model.mappings.filter((mapping) => wouldHelp(rolesOf(mapping, user)));
}

function rolesOf(mapping: Mapping, user: User): readonly string[] {
  try {
    return rolesGivenBy(mapping, user);
  } catch (error) {
    // A mapping whose template fails for this user is no way in for them.
    if (error instanceof RolecastError) return [];
    throw error;
  }
}

function misspeltRoles({ model, held, wouldHelp }: Refusal): Note[] {
  const undefinedRoles = held.filter(({ defined }) => defined === "nowhere");
  if (undefinedRoles.length === 0) return [];
  const helpful = model.roles.map(({ name }) => name).filter((name) => wouldHelp([name]));
  return undefinedRoles.flatMap(({ name, mappings }) => {
    const help = didYouMean(name, helpful);
    const message = `the user holds \`${name}\`, which no file defines`;
    return help ? [{ code: "undefined-role", message, help, role: name, place: mappings[0]?.place }] : [];
  });
}

function oneConditionShort(refusal: Refusal): Note[] {
  const { model, user, matching } = refusal;
  const mappings = helpfulMappings(refusal).filter(
    (mapping) => mapping.enabled && !matching.has(mapping) && conjunctionsOf(mapping.rule).length > 0,
  );
  const rules = mappings.map(({ rule }) => rule);
  const trace = new RuleTrace(model, rules, user);

  return mappings.flatMap((mapping) =>
    conjunctionsOf(mapping.rule).flatMap((parts) => {
      const [failed, ...others] = parts.filter((part) => !trace.holds(part));
      // That no exception applies is true of nearly everyone, and so brings nobody near.
      const isNear = others.length === 0 && parts.some((part) => part.kind !== "not" && trace.holds(part));
      if (!failed || !isNear) return [];
      const reason =
        failed.kind === "not"
          ? `its exception: ${describeRule(failed.rule)}`
          : `one condition: ${describeRule(failed)}`;
      const message = `mapping \`${mapping.name}\` would match but for ${reason}`;
      return [{ code: "one-condition-short", message, mapping: mapping.name, place: failed.place }];
    }),
  );
}

/** The lists of conditions of which any one, met in full, makes the rule hold. */
function conjunctionsOf(rule: Rule): (readonly Rule[])[] {
  if (rule.kind === "any") return rule.rules.flatMap(conjunctionsOf);
  return rule.kind === "all" && rule.rules.length > 1 ? [rule.rules] : [];
}

function otherRoles({ model, wouldHelp }: Refusal): Note[] {
  const names = model.roles.filter(({ name, builtIn }) => !builtIn && wouldHelp([name])).map(({ name }) => name);
  if (names.length === 0) return [];
  const roles = names.length === 1 ? "the role" : "any of the roles";
  return [{ code: "other-role", message: `${roles} ${quoteList(names)} would allow it` }];
}

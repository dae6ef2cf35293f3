// Finds near misses: mappings and roles that the user almost has, and that would have been enough.

import { RolecastError, type User } from "../../../bindings/index.js";
import { didYouMean, type Mapping, type Rule } from "../../../compiler/internal.js";
import { describeRule } from "../../mapping-rules/describe.js";
import { quoteList } from "../../words.js";
import type { Note } from "../types.js";
import { RuleTrace } from "./conditions.js";
import type { Denial } from "./denial.js";
import { rolesGivenBy } from "./held-roles.js";
import { caseMisses } from "./letter-case.js";
import { describeUserValues, similarValueHint } from "./user-values.js";

const MAX_MISSES_OF_A_KIND = 5;

/** The likeliest mistakes come first. */
export function nearMisses(denial: Denial): Note[] {
  const { model, user, matching, wouldHelp } = denial;
  const helpful = model.mappings.filter((mapping) => wouldHelp(rolesOf(mapping, user)));
  const unmatched = helpful.filter((mapping) => mapping.enabled && !matching.has(mapping));
  const disabled = helpful.filter((mapping) => !mapping.enabled && matching.has(mapping));
  const kinds = [
    caseMisses(model, unmatched, user),
    disabled.map((mapping) => disabledMapping(mapping, user)),
    groupsNamedLikeRoles(denial),
    misspelledRoles(denial),
    oneConditionShort(denial, unmatched),
  ];
  return kinds.flatMap((notes) => notes.slice(0, MAX_MISSES_OF_A_KIND));
}

function rolesOf(mapping: Mapping, user: User): readonly string[] {
  try {
    return rolesGivenBy(mapping, user);
  } catch (error) {
    // A mapping whose template fails for this user cannot give them a role.
    if (error instanceof RolecastError) return [];
    throw error;
  }
}

function disabledMapping(mapping: Mapping, user: User): Note {
  const { name, place } = mapping;
  const message = `mapping \`${name}\` matches and would give ${quoteList(rolesOf(mapping, user))}, but is disabled`;
  return { code: "disabled-mapping", message, mapping: name, place };
}

function groupsNamedLikeRoles({ model, user, wouldHelp }: Denial): Note[] {
  const noun = user.backend_roles ? "backend role" : "group";
  const groups = new Set(user.backend_roles ?? user.groups);
  return model.roles
    .filter(({ name }) => groups.has(name) && wouldHelp([name]))
    .map(({ name }) => ({
      code: "group-is-not-a-role",
      message: `the user has the ${noun} \`${name}\`, which is not the same as the role \`${name}\``,
      help: `add a role mapping that gives the role \`${name}\` to that ${noun}`,
      role: name,
    }));
}

function misspelledRoles({ model, held, wouldHelp }: Denial): Note[] {
  const undefinedRoles = held.filter(({ defined }) => defined === "nowhere");
  if (undefinedRoles.length === 0) return [];
  const helpful = model.roles.map(({ name }) => name).filter((name) => wouldHelp([name]));
  return undefinedRoles.flatMap(({ name, mappings }) => {
    const help = didYouMean(name, helpful);
    const message = `the user has the role \`${name}\`, which no file defines`;
    return help ? [{ code: "undefined-role", message, help, role: name, place: mappings[0]?.place }] : [];
  });
}

function oneConditionShort({ model, user }: Denial, unmatched: readonly Mapping[]): Note[] {
  const mappings = unmatched.filter(({ rule }) => conjunctionsOf(rule).length > 0);
  const rules = mappings.map(({ rule }) => rule);
  const trace = new RuleTrace(model, rules, user);

  return mappings.flatMap((mapping) =>
    conjunctionsOf(mapping.rule).flatMap((parts) => {
      const [failed, ...others] = parts.filter((part) => !trace.holds(part));
      // Nearly everyone is outside an exception, so that alone does not make a user a near miss.
      const isNear = others.length === 0 && parts.some((part) => part.kind !== "not" && trace.holds(part));
      if (!failed || !isNear) return [];
      const reason =
        failed.kind === "not"
          ? `its exception applies: ${describeRule(failed.rule)}`
          : `one condition fails: ${describeRule(failed)}; ${describeUserValues(failed, user)}`;
      const message = `mapping \`${mapping.name}\` would give ${quoteList(rolesOf(mapping, user))}, but ${reason}`;
      const help = failed.kind === "not" ? undefined : similarValueHint(failed, user);
      return [{ code: "one-condition-short", message, help, mapping: mapping.name, place: failed.place }];
    }),
  );
}

/** The rule matches if all the conditions in any one of these lists do. */
function conjunctionsOf(rule: Rule): (readonly Rule[])[] {
  if (rule.kind === "any") return rule.rules.flatMap(conjunctionsOf);
  return rule.kind === "all" && rule.rules.length > 1 ? [rule.rules] : [];
}

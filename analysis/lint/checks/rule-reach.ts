// Rules that match nobody, or everyone.

import {
  ANY_CHARACTER,
  ANY_STRING,
  contains,
  type Field,
  intersection,
  isSubset,
  type Mapping,
  type Model,
  type Role,
  type Rule,
  sequence,
} from "../../../compiler/internal.js";
import { findUser } from "../../mapping-rules/find-user.js";
import { ONE_LINE } from "../../mapping-rules/line-breaks.js";
import { alternativesOf, type FieldTest, fieldTestsIn } from "../../mapping-rules/parts.js";
import { quoteList, writtenValue } from "../../words.js";
import type { Found, Lint } from "../lint.js";
import { isCatchAll } from "./assignments.js";
import { powerOf } from "./escalation.js";

const ANY_WORD = intersection([sequence([ANY_CHARACTER, ANY_STRING]), ONE_LINE]);
/** Every user who has logged in has these. */
const ALWAYS_PRESENT: readonly Field["source"][] = ["username", "realm", "ip"];

export const ruleReach: Lint = (model, found) => ({
  mapping(mapping) {
    // A field that no user has is the cause, and has a finding of its own.
    if (fieldTestsIn(mapping.rule).some(({ field }) => field.source === "none")) return;
    checkNobody(model, mapping, found);
    checkEveryone(model, mapping, found);
    checkPowerfulRoles(model, mapping, found);
  },
});

function checkNobody(model: Model, { name, place, rule }: Mapping, found: Found): void {
  const alternatives = alternativesOf(rule).filter((each) => !isBlank(each));
  if (alternatives.length === 0) {
    found(
      place,
      "never-matches",
      `mapping \`${name}\` has no entry that can match`,
      "add the users that it is for, or remove it",
    );
  }
  for (const alternative of alternatives.filter((each) => findUser(each, model) === "none")) {
    const what = alternatives.length === 1 ? "the rule" : "this part of the rule";
    const fix =
      alternative.kind === "all"
        ? "its conditions exclude each other: did you mean `any`?"
        : "correct it, or remove it";
    found(alternative.place, "never-matches", `${what} of mapping \`${name}\` matches no user`, fix);
  }
}

/** Exports are full of `hosts: []` and `and_backend_roles: [""]`. */
function isBlank(rule: Rule): boolean {
  if (rule.kind === "field") return rule.values.every((value) => writtenValue(value).text === "");
  return rule.kind === "all" && rule.rules.length === 1 && isBlank(rule.rules[0]);
}

function checkPowerfulRoles(model: Model, { name, rule, roles }: Mapping, found: Found): void {
  const powerful = model.roles
    .filter((role) => roles.includes(role.name))
    .flatMap((role) => {
      const power = powerOf(model, role);
      return power === undefined ? [] : [{ role, power }];
    });
  if (powerful.length === 0) return;
  const exceptions: Rule = { kind: "not", rule: assumingAnyValue(rule), place: rule.place };
  if (findUser(exceptions, model) !== "none") return;

  const wildcard = fieldTestsIn(rule).find(acceptsAnyValue);
  const reason = wildcard ? `, because \`${wildcard.field.name}\` accepts any value` : "";
  const isLiterallyEveryone = wildcard === undefined || ALWAYS_PRESENT.includes(wildcard.field.source);
  const users = isLiterallyEveryone ? "every user" : "nearly every user";
  for (const { role, power } of powerful) {
    const message = `mapping \`${name}\` gives \`${role.name}\`, which ${power}, to ${users}${reason}`;
    found(
      (wildcard ?? rule).place,
      "powerful-role-for-everyone",
      message,
      "name the users or groups that need the role",
    );
  }
}

/** Whether the test is a `*`, or a regex like it, on a field that most users have. */
function acceptsAnyValue({ field, values }: FieldTest): boolean {
  if (field.source === "metadata") return false;
  return values.some((value) => value.kind === "pattern" && isSubset(ANY_WORD, value.pattern.syntax));
}

/** The rule for a user who has some value in each field. */
function assumingAnyValue(rule: Rule): Rule {
  if (rule.kind === "field") return acceptsAnyValue(rule) ? { kind: "all", rules: [], place: rule.place } : rule;
  if (rule.kind === "not") return { ...rule, rule: assumingAnyValue(rule.rule) };
  return { ...rule, rules: rule.rules.map(assumingAnyValue) };
}

function checkEveryone(model: Model, { name, rule, roles, roleTemplates }: Mapping, found: Found): void {
  const alternatives = alternativesOf(rule);
  const catchAll = alternatives.find(isCatchAll);
  const opposite: Rule = { kind: "not", rule, place: rule.place };
  if (!catchAll && findUser(opposite, model) !== "none") return;

  const gives = `gives ${quoteList(roles) || "its roles"} to every user`;
  const others = fieldTestsIn(rule).filter(
    ({ field, values }) => field.name !== catchAll?.field.name && values.length > 0,
  );
  if (catchAll && others.length > 0) {
    const ignored = quoteList(others.map(({ field }) => field.name));
    const message = `\`*\` in \`${catchAll.field.name}\` ${gives}, regardless of ${ignored}`;
    found(catchAll.place, "matches-everyone", message, "any one condition is enough, so remove the `*`");
  } else if (roleTemplates.length > 0 || givesSharedAccess(model, roles)) {
    const fix = "narrow the rule, or switch this finding off here if everyone is meant";
    found((catchAll ?? rule).place, "matches-everyone", `mapping \`${name}\` ${gives}`, fix);
  }
}

/** A personal role, like the stock `own_index`, exists to be given to everyone. */
function givesSharedAccess(model: Model, names: readonly string[]): boolean {
  const isPersonal = ({ indices }: Role): boolean =>
    indices.length > 0 && indices.every((grant) => grant.names.every(({ syntax }) => contains(syntax, "variable")));
  return model.roles.some((role) => names.includes(role.name) && !isPersonal(role));
}

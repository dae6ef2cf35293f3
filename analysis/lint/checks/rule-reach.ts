// Rules that hold for nobody, or for everyone.

import { contains, type Mapping, type Model, type Role, type Rule } from "../../../compiler/internal.js";
import { findUser } from "../../mapping-rules/find-user.js";
import { alternativesOf, fieldTestsIn } from "../../mapping-rules/parts.js";
import { quoteList, writtenValue } from "../../words.js";
import type { Found, Lint } from "../lint.js";
import { isCatchAll } from "./assignments.js";

export const ruleReach: Lint = (model, found) => ({
  mapping(mapping) {
    // A field that no user has is the cause, and has a finding of its own.
    if (fieldTestsIn(mapping.rule).some(({ field }) => field.source === "none")) return;
    checkNobody(model, mapping, found);
    checkEveryone(model, mapping, found);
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
    found(alternative.place, "never-matches", `${what} of mapping \`${name}\` holds for no user`, fix);
  }
}

/** Exports are full of `hosts: []` and `and_backend_roles: [""]`. */
function isBlank(rule: Rule): boolean {
  if (rule.kind === "field") return rule.values.every((value) => writtenValue(value).text === "");
  return rule.kind === "all" && rule.rules.length === 1 && isBlank(rule.rules[0]);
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
    const message = `\`*\` in \`${catchAll.field.name}\` ${gives}, whatever stands in ${ignored}`;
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

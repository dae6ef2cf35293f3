// Names that refer to nothing: roles in mappings, fields in rules, and application privileges. Servers accept them all.

import { type ApplicationGrant, didYouMean, listOf, type Model } from "../../../compiler/internal.js";
import { fieldTestsIn } from "../../mapping-rules/parts.js";
import { quoteList } from "../../words.js";
import type { Found, Lint } from "../lint.js";

const RULE_FIELDS = ["username", "dn", "groups", "realm.name", "metadata.KEY"];

export const undefinedNames: Lint = (model, found) => {
  const roles = new Set(model.roles.map(({ name }) => name));
  return {
    mapping({ name, place, roles: given, rule }) {
      for (const role of given.filter((each) => !roles.has(each))) {
        const message =
          role === name
            ? `role \`${role}\` is mapped, but no file defines it, so it grants nothing`
            : `mapping \`${name}\` gives the role \`${role}\`, which no file defines, so it grants nothing`;
        found(place, "undefined-role", message, didYouMean(role, roles) ?? "define the role, or stop mapping it");
      }
      for (const { field, place } of fieldTestsIn(rule).filter((test) => test.field.source === "none")) {
        const message = `no user has a field \`${field.name}\`, so only null matches it`;
        found(place, "unknown-field", message, fieldFix(field.name));
      }
    },
    role({ applications }) {
      for (const grant of applications) checkApplication(model, grant, found);
    },
  };
};

function fieldFix(name: string): string {
  const key = name.slice(name.indexOf(".") + 1);
  const candidates = name === "realm" ? [] : [...RULE_FIELDS, `metadata.${key}`];
  return didYouMean(name, candidates) ?? `the fields are ${listOf(RULE_FIELDS, "and")}`;
}

/** An application of which the files define no privilege keeps them elsewhere, as Kibana does. */
function checkApplication({ vocabulary }: Model, { application, privileges }: ApplicationGrant, found: Found): void {
  const stored = vocabulary?.applicationPrivileges.filter((each) => each.application === application.text) ?? [];
  const defined = stored.map(({ name }) => name);
  if (defined.length === 0) return;
  for (const { name, place } of privileges.filter(({ name, actions }) => !actions && !defined.includes(name))) {
    const message = `application \`${application.text}\` defines no privilege \`${name}\`, so it grants no action`;
    found(place, "undefined-privilege", message, didYouMean(name, defined) ?? `it defines ${quoteList(defined)}`);
  }
}

// Variables and wildcards in places where the server reads them as plain text.

import { constantText, contains, type Pattern, type Query } from "../../../compiler/internal.js";
import { fieldTestsIn } from "../../mapping-rules/parts.js";
import { writtenValue } from "../../words.js";
import type { Found, Lint } from "../lint.js";

const MUSTACHE_TAG = /\{\{[#&{]? *[\w.]+ *\}\}\}?/;
const DOLLAR_VARIABLE = /\$\{[\w.]+[^}]*\}/;

const TEMPLATE_FIX = 'put the query in `{"template": {"source": ...}}`, and write variables like `{{_user.username}}`';
const DOLLAR_FIX = "write variables like `${user.name}`";

export const unexpandedText: Lint = ({ dialect }, found) => {
  const isElasticsearch = dialect === "elasticsearch";
  const indexFix = isElasticsearch
    ? "index names in a role cannot depend on the user; define a role for each value, and pick it with `role_templates`"
    : DOLLAR_FIX;

  return {
    role({ indices, tenants, runAs }) {
      for (const { names, query, fields, maskedFields = [] } of indices) {
        for (const pattern of names) checkPattern(pattern, indexFix, found);
        // In a mask, `${name}` may be a group of its regex.
        const fieldPatterns = [...(fields?.written ?? []), ...maskedFields.filter(({ method }) => !method)];
        for (const pattern of fieldPatterns) checkPattern(pattern, "field names cannot depend on the user", found);
        if (query) checkQuery(query, isElasticsearch ? TEMPLATE_FIX : DOLLAR_FIX, found);
      }
      for (const pattern of tenants.flatMap((grant) => grant.tenants)) checkPattern(pattern, DOLLAR_FIX, found);
      for (const pattern of runAs) checkPattern(pattern, "list the users, or write a wildcard", found);
    },
    mapping({ rule }) {
      for (const { field, values } of fieldTestsIn(rule)) {
        for (const { text, place } of values.map(writtenValue)) {
          reportVariable(variableIn(text), place, "a mapping's rules cannot use variables", found);
          if (field.comparison !== "normal-dn" || !text.includes("*")) continue;
          const message = `\`${text}\` matches only a DN that really has a \`*\`: \`role_mapping.yml\` takes no wildcards`;
          found(place, "wildcard-in-dn", message, "list each DN, or use the role mapping API, which takes wildcards");
        }
      }
    },
  };
};

function checkPattern({ text, syntax, place }: Pattern, fix: string, found: Found): void {
  // The compiler reports `${attr...}` where Search Guard 7 leaves it unfilled.
  const isExpanded = contains(syntax, "variable") || !contains(syntax, "literal");
  reportVariable(isExpanded ? MUSTACHE_TAG.exec(text)?.[0] : variableIn(text), place, fix, found);
}

function checkQuery({ template, place }: Query, fix: string, found: Found): void {
  const text = constantText(template);
  reportVariable(text === undefined ? undefined : variableIn(text), place, fix, found);
}

function variableIn(text: string): string | undefined {
  return (MUSTACHE_TAG.exec(text) ?? DOLLAR_VARIABLE.exec(text))?.[0];
}

function reportVariable(variable: string | undefined, place: Pattern["place"], fix: string, found: Found): void {
  if (variable === undefined) return;
  found(
    place,
    "unexpanded-variable",
    `the server does not fill in \`${variable}\` here, and reads it as plain text`,
    fix,
  );
}

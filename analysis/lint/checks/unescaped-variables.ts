// Values that the real server inserts into a pattern or a query without escaping them. rolecast does escape them, so its
// decisions do not show the risk, and only this finding does.

import { type Pattern, pastedValues, type Query } from "../../../compiler/internal.js";
import { variablesIn } from "../../model/variables.js";
import { quoteList } from "../../words.js";
import type { Found, Lint } from "../lint.js";

/** Values that only an administrator can set: the names of roles, and the attributes of internal users. */
const SET_BY_ADMINISTRATOR = /^(?:\$\{)?(?:user[._]securityRoles|attr[._]internal[._]|_user\.roles)/;

export const unescapedVariables: Lint = (_model, found) => ({
  role({ indices, tenants }) {
    for (const { names, query } of indices) {
      for (const pattern of names) checkPattern(pattern, "indices", found);
      if (query) checkQuery(query, found);
    }
    for (const pattern of tenants.flatMap((grant) => grant.tenants)) checkPattern(pattern, "tenants", found);
  },
});

function checkPattern({ text, syntax, place }: Pattern, noun: string, found: Found): void {
  const names = setByUser(variablesIn(syntax).map(({ name }) => name));
  if (names.length === 0) return;
  const message = `the server inserts ${quoteList(names)} into \`${text}\` unescaped, so a \`*\` in a value opens other users' ${noun}`;
  found(place, "unescaped-variable", message, "make sure that no user can get a value with `*`, `?` or `/` in it");
}

function checkQuery({ template, place }: Query, found: Found): void {
  const names = setByUser(pastedValues(template));
  if (names.length === 0) return;
  const message = `the server inserts ${quoteList(names)} into the query unescaped, so a quote in a value rewrites the query`;
  const fix = names[0].startsWith("${")
    ? 'make sure that no user can get a value with `"` or `\\` in it; Search Guard 7 can escape one with `|toJson`'
    : "write `{{name}}` between quotes, which is escaped, or `{{#toJson}}` outside them for a list";
  found(place, "unescaped-variable", message, fix);
}

function setByUser(names: readonly string[]): string[] {
  return names.filter((name) => !SET_BY_ADMINISTRATOR.test(name));
}

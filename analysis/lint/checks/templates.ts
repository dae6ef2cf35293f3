// Mistakes in Elasticsearch's Mustache templates. A name that the server does not provide silently renders as nothing.

import { didYouMean, listOf, lookupsOf, type RoleTemplate } from "../../../compiler/internal.js";
import type { Template } from "../../mapping-rules/rewrite.js";
import type { Found, Lint } from "../lint.js";

/** A name that ends in `.KEY` stands for any key there. */
const QUERY_VARIABLES = ["_user.username", "_user.full_name", "_user.email", "_user.roles", "_user.metadata.KEY"];
const ROLE_VARIABLES = ["username", "dn", "groups", "realm.name", "metadata.KEY"];

export const templates: Lint = (_model, found) => ({
  role({ indices }) {
    for (const query of indices.flatMap(({ query }) => query ?? [])) {
      // The whole of `_user` and of its metadata can be printed or opened as a section.
      const unknown = unknownNames(query.template, QUERY_VARIABLES).filter(
        (name) => !/^_user(?:\.metadata)?$/.test(name),
      );
      for (const name of unknown) {
        const message = `a query template is not given \`${name}\`, so it is always empty`;
        found(query.place, "unknown-template-variable", message, fixFor(name, `_user.${name}`, QUERY_VARIABLES));
      }
    }
  },
  mapping({ roleTemplates }) {
    for (const roleTemplate of roleTemplates) {
      for (const name of unknownNames(roleTemplate.template, ROLE_VARIABLES)) {
        const message = `a role template is not given \`${name}\`, so it is always empty`;
        const fix = fixFor(name, name.replace(/^_?user\./, ""), ROLE_VARIABLES);
        found(roleTemplate.place, "unknown-template-variable", message, fix);
      }
      checkFormat(roleTemplate, found);
    }
  },
});

function unknownNames(template: Template, provided: readonly string[]): string[] {
  const params = template.params === "" ? [] : Object.keys(JSON.parse(template.params));
  const roots = [...provided.map((name) => name.replace(/\.KEY$/, "")), ...params];
  const isProvided = (name: string): boolean => roots.some((root) => name === root || name.startsWith(`${root}.`));
  return [...new Set(lookupsOf(template).map(({ name }) => name))].filter((name) => !isProvided(name));
}

/** `otherForm` is the name as the other kind of template would have it. */
function fixFor(name: string, otherForm: string, provided: readonly string[]): string {
  const isProvided = provided.includes(otherForm) || /^(?:_user\.)?metadata\./.test(otherForm);
  if (isProvided) return `did you mean \`${otherForm}\`?`;
  const typo = name.endsWith("groups") ? undefined : didYouMean(name, provided);
  return typo ?? `the variables are ${listOf(provided, "and")}`;
}

function checkFormat({ template, format, place }: RoleTemplate, found: Found): void {
  if (format === "json") return;
  const lookups = lookupsOf(template);
  const list = lookups.find(
    ({ name, isPrinted, isJson }) => (name === "groups" && isPrinted) || (isJson && name.startsWith("metadata.")),
  );
  if (list === undefined) return;
  const message = `the template's whole output is one role name, even when \`${list.name}\` is a list`;
  const fix = `for one role per item, write \`{{#toJson}}${list.name}{{/toJson}}\` and add \`"format": "json"\``;
  found(place, "list-as-role-name", message, fix);
}

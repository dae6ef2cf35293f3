// Explains what a user's values do to the templates in a policy: index patterns, document queries and role names.

import { RolecastError, type User } from "../../bindings/index.js";
import { renderQuery, renderVariable } from "../../bindings/internal.js";
import {
  type IndexGrant,
  type Mapping,
  needsOf,
  type Pattern,
  type Query,
  type Role,
} from "../../compiler/internal.js";
import { noteOn } from "./context.js";
import { rolesGivenBy } from "./roles/held-roles.js";
import { metadataAt } from "./roles/user-values.js";
import type { Note } from "./types.js";

/** The pattern's text with the user's values in it. Undefined if it has no variables, or if a value is missing. */
export function filledText({ pieces }: Pattern, user: User, roleNames: readonly string[]): string | undefined {
  const texts = pieces?.map((piece) => {
    if (typeof piece === "string") return piece;
    return piece.kind === "variable" ? renderVariable(piece.value, user, roleNames) : undefined;
  });
  return texts?.includes(undefined) ? undefined : texts?.join("");
}

/** A note if the entry's query cannot be filled in for this user. */
export function failedQuery(role: Role, { query }: IndexGrant, user: User, roleNames: readonly string[]): Note[] {
  const error = query && errorOf(() => renderQuery(query.template, user, roleNames));
  if (!query || !error) return [];
  const values = valuesReadBy(query, user)
    .filter(({ value }) => value !== undefined)
    .map(({ name, value }) => `\`${name}\` is \`${typeof value === "string" ? value : JSON.stringify(value)}\``);
  const help = values.length === 0 ? undefined : `for this user, ${values.join(" and ")}`;
  const message = `the document query of role \`${role.name}\` fails for this user: ${error.message}`;
  return [noteOn(role, query.place, "failed-query", message, help)];
}

/** Elasticsearch fills in a missing value as empty text, so the query still runs but may match the wrong documents. */
export function emptyValues(role: Role, { query }: IndexGrant, user: User): Note[] {
  if (!query) return [];
  return valuesReadBy(query, user)
    .filter(({ name, value }) => name.startsWith("metadata.") && value == null)
    .map(({ name }) => {
      const message = `the query of role \`${role.name}\` reads \`${name}\`, which the user does not have, so it is left empty`;
      return noteOn(role, query.place, "empty-variable", message);
    });
}

/** A note if one of the mapping's role templates cannot be filled in for this user. */
export function failedRoleTemplate(mapping: Mapping, user: User): Note[] {
  const error = errorOf(() => rolesGivenBy(mapping, user));
  if (!error) return [];
  const message = `a role template of mapping \`${mapping.name}\` fails for this user: ${error.message}`;
  return [{ code: "failed-role-template", message, mapping: mapping.name, place: mapping.place }];
}

function valuesReadBy({ template }: Query, user: User): { name: string; value: unknown }[] {
  const { attributes, metadataPaths } = needsOf(template.nodes);
  const given = Object.entries(user.attributes ?? {});
  const values = [
    // A variable may have `_` for each dot of the attribute's name.
    ...attributes.map((name) => [name, given.find(([key]) => [key, key.replaceAll(".", "_")].includes(name))?.[1]]),
    ...metadataPaths.map((path) => [`metadata.${path.join(".")}`, metadataAt(user, path)]),
  ] as [string, unknown][];
  return Array.from(new Map(values), ([name, value]) => ({ name, value }));
}

function errorOf(work: () => unknown): RolecastError | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof RolecastError) return error;
    throw error;
  }
}

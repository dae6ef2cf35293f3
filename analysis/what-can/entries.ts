// Lists the entries of a user's roles, with the user's values filled in.

import { RolecastError, type User } from "../../bindings/index.js";
import { renderQuery } from "../../bindings/internal.js";
import {
  type ClusterGrant,
  contains,
  example,
  type FieldRule,
  type IndexGrant,
  intersection,
  isEmpty,
  type Model,
  NOTHING,
  type Pattern,
  type Place,
  type Role,
  type TenantGrant,
  union,
} from "../../compiler/internal.js";
import { placeIn } from "../explain/context.js";
import { emptyValues, filledText } from "../explain/templates.js";
import { hidesFields } from "../model/fields.js";
import { filledIn } from "../questions/patterns.js";
import { quoteList } from "../words.js";
import type { IndexPermission, Permission, Restrictions, WhatCanResult } from "./types.js";

export interface UserRoles {
  readonly model: Model;
  readonly user: User;
  readonly roles: readonly Role[];
  readonly roleNames: readonly string[];
}

export function entriesOf(held: UserRoles): Omit<WhatCanResult, "roles" | "catalog" | "warnings"> {
  const each = <T>(list: (role: Role) => T[]): T[] => held.roles.flatMap(list);
  return {
    cluster: each((role) => role.cluster.map((grant) => clusterPermission(held, role, grant))),
    indices: each((role) => role.indices.map((grant) => indexPermission(held, role, grant))),
    tenants: each((role) => role.tenants.map((grant) => tenantPermission(held, role, grant))),
    run_as: each((role) => role.runAs.map((pattern) => permission(held, role, pattern.place, [], [pattern]))),
    applications: each((role) =>
      role.applications.map(({ place, application, privileges, resources }) => ({
        ...permission(held, role, place, privileges, resources),
        application: application.text,
      })),
    ),
    exclusions: each((role) => [
      ...role.clusterExclusions.map((privilege) => permission(held, role, privilege.place, [privilege], [])),
      ...role.indexExclusions.map(({ place, privileges, names }) => permission(held, role, place, privileges, names)),
    ]),
  };
}

function permission(
  { user, roleNames }: UserRoles,
  role: Role,
  place: Place,
  privileges: readonly { name: string }[],
  patterns: readonly Pattern[],
): Permission {
  const unfilled = patterns.filter(
    (each) => contains(each.syntax, "variable") && filledText(each, user, roleNames) === undefined,
  );
  return {
    role: role.name,
    place: placeIn(role, place),
    privileges: privileges.map(({ name }) => name),
    targets: patterns.map((pattern) => filledText(pattern, user, roleNames) ?? pattern.text),
    notes: unfilled.map(({ text }) => `the user has no value for the variable in \`${text}\``),
  };
}

function clusterPermission(held: UserRoles, role: Role, { privilege, clusters, condition }: ClusterGrant): Permission {
  const found = permission(held, role, privilege.place, [privilege], []);
  if (clusters) found.notes.push(`only in the remote clusters ${listed(clusters)}`);
  if (condition?.kind === "applications")
    found.notes.push(`only for the applications ${listed(condition.applications)}`);
  return found;
}

function tenantPermission(held: UserRoles, role: Role, { place, level, tenants, isFallback }: TenantGrant): Permission {
  const found = permission(held, role, place, [{ name: level }], tenants);
  const { definedTenants } = held.model.switches;
  for (const { text, syntax } of tenants) {
    const matching = intersection([filledIn(syntax, held.user, held.roles), definedTenants]);
    if (isEmpty(matching)) found.notes.push(`\`${text}\` matches no tenant that is defined`);
  }
  if (isFallback) found.notes.push("only if no other entry matches the tenant");
  return found;
}

function indexPermission(held: UserRoles, role: Role, grant: IndexGrant): IndexPermission {
  const { place, privileges, names, clusters, types, coversRestricted, query, fields, maskedFields = [] } = grant;
  const found: IndexPermission = { ...permission(held, role, place, privileges, names), ...fieldLists(fields) };
  if (maskedFields.length > 0) found.masked_fields = maskedFields.map(({ text }) => text);
  if (clusters) found.notes.push(`only in the remote clusters ${listed(clusters)}`);
  if (types?.some(({ text }) => text !== "*")) found.notes.push(`only for the document types ${listed(types)}`);
  if (coversRestricted && held.model.switches.restrictedNames !== NOTHING)
    found.notes.push("includes restricted indices");
  found.notes.push(...protectedIndexNotes(held, names));
  if (!query) return found;
  try {
    found.queries = [renderQuery(query.template, held.user, held.roleNames)];
    found.notes.push(...emptyValues(role, grant, held.user).map(({ message }) => message));
  } catch (error) {
    if (!(error instanceof RolecastError)) throw error;
    found.queries = [];
    found.notes.push(`requests fail because of the document query (${error.message})`);
  }
  return found;
}

/** OpenSearch and Search Guard keep their own indices from every role, whatever its patterns say. */
function protectedIndexNotes({ model, user, roles }: UserRoles, names: readonly Pattern[]): string[] {
  const { hidesProtected, protectedNames } = model.switches;
  if (!hidesProtected) return [];
  const granted = union(names.map(({ syntax }) => filledIn(syntax, user, roles)));
  const name = example(intersection([protectedNames, granted]));
  if (name === undefined) return [];
  return [`cannot read documents from system or protected indices such as \`${name}\`, or change them`];
}

/** Where a rule has exclusions such as `~salary`, the server ignores its other names. */
function fieldLists(rule: FieldRule | undefined): Pick<Restrictions, "only_fields" | "hidden_fields"> {
  if (!rule || !hidesFields(rule)) return {};
  const { hidden, shown = NOTHING, written } = rule;
  if (hidden) return { hidden_fields: written.filter(({ text }) => /^[~!]/.test(text)).map(fieldName) };

  const excepted = written.filter(({ syntax }) => isEmpty(intersection([syntax, shown])));
  const granted = written.filter((pattern) => !excepted.includes(pattern)).map(fieldName);
  return {
    ...(!granted.includes("*") && { only_fields: granted }),
    ...(excepted.length > 0 && { hidden_fields: excepted.map(fieldName) }),
  };
}

/** Without the mark of an exclusion, and without a mask's method. */
export function fieldName({ text }: Pattern): string {
  return text.replace(/^[~!]/, "").split("::")[0];
}

function listed(patterns: readonly Pattern[]): string {
  return quoteList(patterns.map(({ text }) => text));
}

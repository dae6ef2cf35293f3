// Reads a role of version 1, whose index entries go from a pattern to document types to actions.

import type { IndexGrant, Role, TenantGrant } from "../../model.js";
import { literal } from "../../patterns/syntax.js";
import type { MapEntry, Node } from "../../sources/document.js";
import { entriesOf, expectMap, get, isAbsent, stringOf } from "../../sources/read.js";
import type { ActionGroups } from "./action-groups.js";
import type { Context } from "./context.js";
import type { Definition } from "./definitions.js";
import { FLAGS, ROLE_KEYS, readKeys } from "./keys.js";
import { readIndexPattern, readPattern } from "./patterns.js";
import { readRestrictions } from "./restrictions.js";
import { emptyRole } from "./role.js";

const RESTRICTION_KEYS = ["_dls_", "_fls_", "_masked_fields_"];

export function readVersion1Role(definition: Definition, groups: ActionGroups, context: Context): Role {
  const role = readKeys(definition.body, [...ROLE_KEYS[1], ...FLAGS[1]], `role \`${definition.name}\``, 1, context);
  const indices = entriesIn(get(role, "indices"), "`indices`", context);
  const nestedTenants = indices.filter(isTenantList).flatMap(({ value }) => entriesOf(value));
  return {
    ...emptyRole(definition),
    cluster: groups.privileges(get(role, "cluster"), "`cluster`").map((privilege) => ({ privilege })),
    indices: indices.filter((entry) => !isTenantList(entry)).flatMap((entry) => readIndex(entry, groups, context)),
    tenants: [...entriesIn(get(role, "tenants"), "`tenants`", context), ...nestedTenants].flatMap(readTenant),
  };
}

function entriesIn(node: Node | undefined, what: string, { report }: Context): readonly MapEntry[] {
  return isAbsent(node) ? [] : entriesOf(expectMap(node, what, report));
}

/** The vendor's docs show tenants under `indices`. */
function isTenantList({ key, value }: MapEntry): boolean {
  const levels = entriesOf(value).map((tenant) => stringOf(tenant.value) ?? "");
  return key === "tenants" && levels.length > 0 && levels.every((level) => /^R[WO]$/i.test(level));
}

/** Returns a grant for each document type. The restrictions apply to the index even if it lists no type. */
function readIndex({ key, place, value }: MapEntry, groups: ActionGroups, context: Context): IndexGrant[] {
  const written = { query: get(value, "_dls_"), fields: get(value, "_fls_"), masks: get(value, "_masked_fields_") };
  // The key was cut off at the dot in `${user.name}`, and what is left is not a variable.
  const readName = /\$\{[^}]*$/.test(key) ? readPattern : readIndexPattern;
  const common = {
    place,
    names: [readName({ text: key, place }, context)],
    coversRestricted: true,
    ...readRestrictions(written, context),
  };
  // A dot in the index's name produces a nested map where the actions would be. The server ignores it.
  const types = entriesIn(value, `index \`${key}\``, context).filter(
    (type) => !RESTRICTION_KEYS.includes(type.key) && type.value.kind !== "map",
  );
  if (types.length === 0) return [{ ...common, privileges: [] }];
  return types.map((type) => ({
    ...common,
    types: type.key === "*" ? undefined : [readPattern({ text: type.key, place: type.place }, context)],
    privileges: groups.privileges(type.value, `the actions on type \`${type.key}\``),
  }));
}

/** Any value but `RW` means reading. */
function readTenant({ key, place, value }: MapEntry): TenantGrant {
  const level = stringOf(value)?.toUpperCase() === "RW" ? "RW" : "RO";
  return { place, tenants: [{ text: key, syntax: literal(key), place }], level, isFallback: false };
}

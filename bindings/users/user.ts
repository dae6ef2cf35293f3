// Checks a user and copies it, so that no getter runs while the evaluator is at work, and no later change reaches a subject.

import { badRequest, demand, RolecastError } from "../error.js";
import type { Evaluator } from "../evaluator/evaluator.js";
import type { User } from "../types.js";
import { isObject, isPlain, isStrings } from "../values.js";

export type NamedUser = User & { username: string };

/** This limit also stops a cycle. */
const MAX_DEPTH = 32;
/** Lists may share their parts, so depth alone does not bound them. */
const MAX_VALUES = 1_000_000;

export function readUser(user: unknown, { text, readsValues }: Evaluator): NamedUser {
  if (!isObject(user)) badRequest("`user` must be an object");
  const dn = optionalString(user.dn, "dn");
  const username = user.username ?? (text.dnAsUsername ? dn : undefined);
  demand(typeof username === "string" && username !== "", "username", "a string that is not empty");
  const backendRoles = optionalStrings(user.backend_roles, "backend_roles");
  const read = {
    username,
    dn,
    roles: optionalStrings(user.roles, "roles"),
    groups: optionalStrings(user.groups, "groups"),
    realm: readRealm(user.realm),
    metadata: readValues(user.metadata, "metadata", readsValues),
    full_name: optionalString(user.full_name, "full_name"),
    email: optionalString(user.email, "email"),
    backend_roles: readsValues ? backendRoles?.slice() : backendRoles,
    attributes: readValues(user.attributes, "attributes", readsValues),
    ip: optionalString(user.ip, "ip"),
    hostname: optionalString(user.hostname, "hostname"),
  };
  for (const key in user)
    if (!isUsualKey(key) && !Object.hasOwn(read, key)) badRequest(`unknown key \`${key}\` in \`user\``);

  // Ignoring the other dialects' key would make a user without groups, for whom an `except` holds.
  const [given, meant] = text.dnAsUsername ? [read.groups, backendRoles] : [backendRoles, read.groups];
  if (given?.length && !meant) {
    const [wrong, right] = text.dnAsUsername ? ["groups", "backend_roles"] : ["backend_roles", "groups"];
    badRequest(`\`user.${wrong}\` is not used in ${text.dialect}; use \`user.${right}\``);
  }
  return read;
}

/** Comparing with these is several times as fast as `Object.hasOwn`. */
function isUsualKey(key: string): boolean {
  return key === "username" || key === "groups" || key === "backend_roles" || key === "roles";
}

function optionalString(value: unknown, key: string): string | undefined {
  demand(value == null || typeof value === "string", key, "a string");
  return value ?? undefined;
}

function optionalStrings(value: unknown, key: string): string[] | undefined {
  demand(value == null || isStrings(value), key, "a list of strings");
  return value ?? undefined;
}

function readRealm(realm: unknown): User["realm"] {
  if (realm == null) return undefined;
  demand(
    isObject(realm) && ("name" in realm || Object.keys(realm).every((key) => key === "type")),
    "realm",
    "`{name}`",
  );
  return { name: optionalString(realm.name, "realm.name") };
}

/** A value that is not JSON is kept as it is, and is refused only if a rule or a template reads it. */
function readValues(values: unknown, key: string, isNeeded: boolean): User["metadata"] {
  demand(values == null || isPlain(values), key, "a plain object");
  return values && isNeeded ? (copy(values, 0, { count: 0 }) as User["metadata"]) : undefined;
}

function copy(value: unknown, depth: number, seen: { count: number }): unknown {
  if (depth > MAX_DEPTH || ++seen.count > MAX_VALUES) {
    const message = `the user has a cycle, or is over the limit of ${MAX_DEPTH} levels or ${MAX_VALUES} values`;
    throw new RolecastError("limit", message);
  }
  if (Array.isArray(value)) return Array.from(value, (item) => copy(item, depth + 1, seen));
  if (!isPlain(value)) return value;
  const copied = { ...value };
  for (const key in copied) copied[key] = copy(copied[key], depth + 1, seen);
  return copied;
}

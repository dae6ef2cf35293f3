// Makes users from what a login leaves behind, as the policy's own server would. Nothing here checks a credential:
// verifying the token or the password is the host's job.

import type { LoginSettings, TokenSettings } from "../../assembly/layout.js";
import { badRequest, demand } from "../error.js";
import { textOf } from "../policy.js";
import type { Policy, User } from "../types.js";
import { isPlain, isStrings, own } from "../values.js";

/**
 * The user of a **verified** JWT, by the policy's `subject_key` and `roles_key`. Each claim becomes `attr.jwt.NAME`.
 * Throws a `RolecastError` if the claims name no user, or if the policy is one of Elasticsearch.
 * @example policy.subject(userFromClaims(policy, (await jwtVerify(token, key)).payload))
 */
export function userFromClaims(policy: Policy, claims: Readonly<Record<string, unknown>>): User {
  const settings = settingsOf(policy, "token");
  const { subjectClaim, rolesClaim, listsAreJson, attributeClaims } = settings;
  demand(isPlain(claims), "claims", "a plain object");
  const claimAt = (path: readonly string[]): unknown => (path.length > 0 ? path.reduce<unknown>(own, claims) : null);

  const attributes: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(claims)) {
    attributes[`attr.jwt.${name}`] = listsAreJson && Array.isArray(value) ? JSON.stringify(value) : value;
  }
  for (const [name, ...path] of attributeClaims) attributes[name] = claimAt(path) ?? null;
  return {
    username: usernameIn(claimAt(subjectClaim), settings),
    backend_roles: rolesIn(claimAt(rolesClaim) ?? [], settings),
    attributes,
  };
}

function usernameIn(claim: unknown, { subjectClaim, trimsSubject }: TokenSettings): string {
  const text = Number.isSafeInteger(claim) ? `${claim}` : claim;
  const username = typeof text === "string" && trimsSubject ? trim(text) : text;
  demand(typeof username === "string" && username !== "", subjectClaim.join("."), "a claim that names the user");
  return username;
}

function rolesIn(claim: unknown, settings: TokenSettings): string[] {
  const { rolesClaim, splitsListedRoles, keepsSpaces, acceptsOtherRoles } = settings;
  let listed = typeof claim === "string" ? claim.split(",") : claim;
  if (acceptsOtherRoles) listed = [listed].flat().flatMap(asRoleName);
  demand(isStrings(listed), rolesClaim.join("."), "a string or a list of strings");
  const names = splitsListedRoles ? listed.join().split(",") : listed;
  return (keepsSpaces ? names : names.map(trim)).filter((name) => name !== "");
}

/** Anything that Java would print differently stays as it is, and is refused. */
function asRoleName(item: unknown): unknown[] {
  if (item === null) return [];
  return [typeof item === "boolean" || Number.isSafeInteger(item) ? `${item}` : item];
}

/** Java's `trim` drops spaces and control characters, but not a no-break space. */
function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text[start] <= " ") start++;
  while (start < end && text[end - 1] <= " ") end--;
  return text.slice(start, end);
}

/**
 * The user of an LDAP entry, named by the policy's `username_attribute` or else by its DN. Its attributes become
 * `attr.ldap.NAME`, within the policy's limits. Groups take a search of their own: add them as `backend_roles`.
 * @param loginName What the user typed, for `${ldap.original.username}`.
 * @example { ...userFromLdap(policy, { dn: "cn=Ann,dc=example", ou: ["sales"] }), backend_roles: groups }
 */
export function userFromLdap(
  policy: Policy,
  entry: Readonly<{ dn: string } & Record<string, unknown>>,
  loginName?: string,
): User {
  const { nameAttribute, maxValueLength, attributeNames } = settingsOf(policy, "ldap");
  demand(typeof entry?.dn === "string", "dn", "a string");
  const { dn, ...rest } = entry;
  const attributes: Record<string, string> = { "ldap.dn": dn };
  if (loginName !== undefined) attributes["ldap.original.username"] = loginName;

  let username = dn;
  for (const [name, values] of Object.entries(rest)) {
    const value: unknown = Array.isArray(values) ? values[0] : values;
    if (typeof value !== "string" || value === "") continue;
    if (name.toLowerCase() === nameAttribute.toLowerCase()) username = value;
    const isListed = attributeNames.some((wildcard) => matches(wildcard, name));
    if (isListed && value.length <= maxValueLength && !/password/i.test(name)) attributes[`attr.ldap.${name}`] = value;
  }
  return { username, attributes };
}

/**
 * A user of the policy's internal users file, or of Elasticsearch's file or native realm. Undefined if it has none of
 * that name. No password is checked: the bytecode holds no hashes.
 * @example policy.subject(internalUser(policy, "kirk") ?? { username: "kirk" })
 */
export function internalUser(policy: Policy, name: string): User | undefined {
  const found = textOf(policy).login.internalUsers.find((user) => user.name === name);
  if (found === undefined) return undefined;
  const user = { username: name, roles: [...found.roles] };
  if (policy.dialect !== "elasticsearch") {
    return { ...user, backend_roles: [...found.backendRoles], attributes: Object.fromEntries(found.attributes) };
  }
  // Here the attributes are the user's `realm`, `metadata` and so on, as JSON.
  return { ...user, ...Object.fromEntries(found.attributes.map(([key, json]) => [key, JSON.parse(json)])) };
}

/** An Elasticsearch policy has none. Its `except` rules could hold for a user made here, who has no `groups`. */
function settingsOf<Kind extends "token" | "ldap">(policy: Policy, kind: Kind): NonNullable<LoginSettings[Kind]> {
  return textOf(policy).login[kind] ?? badRequest(`this ${policy.dialect} policy does not say how logins become users`);
}

function matches(wildcard: string, name: string): boolean {
  const source = wildcard.replace(/\*+|\W/g, (sign) => (sign[0] === "*" ? ".*" : sign === "?" ? "." : `\\${sign}`));
  return new RegExp(`^${source}$`).test(name);
}

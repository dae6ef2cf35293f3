// Makes users from what a login leaves behind, as the policy's own server would. Nothing here checks a credential:
// verifying the token or the password is the host's job.

import type { LoginSettings } from "../assembly/layout.js";
import { badRequest } from "./error.js";
import { textOf } from "./policy.js";
import { demand, isPlain } from "./request.js";
import type { Policy, User } from "./types.js";
import { isStrings, own } from "./values.js";

/** The server's default for `custom_attr_maxval_len`. */
const MAX_LDAP_VALUE_LENGTH = 36;

/**
 * The user of a **verified** JWT, by the policy's `subject_key` and `roles_key`. Each claim becomes `attr.jwt.NAME`.
 * Throws a `RolecastError` if the claims name no user, or if the policy is one of Elasticsearch.
 * @example policy.subject(userFromClaims(policy, (await jwtVerify(token, key)).payload))
 */
export function userFromClaims(policy: Policy, claims: Readonly<Record<string, unknown>>): User {
  const { subjectClaim, rolesClaim } = settingsOf(policy);
  demand(isPlain(claims), "claims", "a plain object");
  const subjectPath = subjectClaim.length > 0 ? subjectClaim : ["sub"];
  const subject = valueAt(claims, subjectPath);
  const username = Number.isSafeInteger(subject) ? `${subject}` : subject;
  demand(typeof username === "string" && username !== "", subjectPath.join("."), "a claim that names the user");

  const roles = (rolesClaim.length > 0 ? valueAt(claims, rolesClaim) : null) ?? [];
  const names = typeof roles === "string" ? roles.split(",") : roles;
  demand(isStrings(names), rolesClaim.join("."), "a string or a list of strings");
  const attributes = Object.entries(claims).map(([name, value]) => [`attr.jwt.${name}`, value]);
  return {
    username,
    backend_roles: names.map((name) => name.trim()).filter((name) => name !== ""),
    attributes: Object.fromEntries(attributes),
  };
}

/**
 * The user of an LDAP entry. Its attributes become `attr.ldap.NAME`, within the server's limits. `loginName` is what
 * the user typed. Groups take a search of their own: add them as `backend_roles`.
 * @example { ...userFromLdap(policy, { dn: "cn=Ann,dc=example", ou: ["sales"] }), backend_roles: groups }
 */
export function userFromLdap(
  policy: Policy,
  entry: Readonly<{ dn: string } & Record<string, unknown>>,
  loginName?: string,
): User {
  settingsOf(policy);
  demand(typeof own(entry, "dn") === "string", "dn", "a string");
  const { dn, ...rest } = entry;
  const attributes: Record<string, string> = { "ldap.dn": dn };
  if (loginName !== undefined) attributes["ldap.original.username"] = loginName;
  for (const [name, values] of Object.entries(rest)) {
    const value: unknown = Array.isArray(values) ? values[0] : values;
    if (typeof value !== "string" || value === "" || /password/i.test(name)) continue;
    if (value.length <= MAX_LDAP_VALUE_LENGTH) attributes[`attr.ldap.${name}`] = value;
  }
  return { username: dn, attributes };
}

/**
 * A user of the policy's internal users file, with backend roles, roles and attributes. Undefined if it has none of
 * that name. No password is checked: the bytecode holds no hashes.
 * @example policy.subject(internalUser(policy, "kirk") ?? { username: "kirk" })
 */
export function internalUser(policy: Policy, name: string): User | undefined {
  const found = textOf(policy).login.internalUsers.find((user) => user.name === name);
  return (
    found && {
      username: name,
      backend_roles: [...found.backendRoles],
      roles: [...found.roles],
      attributes: Object.fromEntries(found.attributes),
    }
  );
}

/** An Elasticsearch rule such as `except` could hold for a user made here, only because it has no `groups`. */
function settingsOf(policy: Policy): LoginSettings {
  const { dialect, login } = textOf(policy);
  return dialect === "elasticsearch"
    ? badRequest("an elasticsearch policy does not say how logins become users")
    : login;
}

function valueAt(claims: unknown, path: readonly string[]): unknown {
  return path.reduce(own, claims);
}

// Reads the operator's list of users, which supplies what a log lacks: groups, backend roles and attributes.

import type { Policy, User } from "../../bindings/index.js";
import { isObject } from "../../bindings/internal.js";
import { AuditLogError } from "../audit-log/error.js";

const HELP = 'expected users by name, such as `{"ann": {"backend_roles": ["ops"]}}`, or a list of users';
/** The security APIs return these with each user. They have no effect on roles. */
const IGNORED_KEYS = /^(enabled|profile_uid|hash|reserved|hidden|static|description)$/;

/** Accepts the responses of the servers' user APIs too. Throws an `AuditLogError` for a user that is not valid. */
export function readUsers(given: unknown, policy: Policy): Map<string, User> {
  const users = new Map<string, User>();
  for (const [name, entry] of entriesOf(given ?? {})) {
    if (typeof name !== "string") throw new AuditLogError("a user in the list of users has no `username`", HELP);
    if (users.has(name)) throw new AuditLogError(`the list of users has \`${name}\` twice`, "merge the two entries");
    const user = userOf(name, Array.isArray(entry) ? { groups: entry } : entry, policy);
    const { error } = policy.decide({ user });
    if (error)
      throw new AuditLogError(`the user \`${name}\` in the list of users is not valid: ${error.message}`, HELP);
    users.set(name, user);
  }
  return users;
}

function entriesOf(given: unknown): [unknown, unknown][] {
  if (Array.isArray(given)) return given.map((user) => [isObject(user) ? user.username : undefined, user]);
  if (!isObject(given)) throw new AuditLogError("the list of users is not an object or a list", HELP);
  if (typeof given.username === "string") return entriesOf([given]);
  return wrapsUsers(given.users) ? entriesOf(given.users) : Object.entries(given).filter(([name]) => name !== "_meta");
}

/** Tells a list under the key `users` from a user of that name. */
function wrapsUsers(value: unknown): boolean {
  const items = typeof value === "object" && value !== null ? Object.values(value) : [];
  return items.length > 0 && items.every(isObject);
}

function userOf(username: string, entry: unknown, { dialect }: Policy): User {
  if (!isObject(entry)) throw new AuditLogError(`the user \`${username}\` in the list of users is not an object`, HELP);
  const groupsKey = dialect === "elasticsearch" ? "groups" : "backend_roles";
  const user: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(entry)) {
    if (IGNORED_KEYS.test(key)) continue;
    const isGroups = key === "groups" || key === "backend_roles";
    const target = isGroups ? groupsKey : /^(opendistro_security|search_guard)_roles$/.test(key) ? "roles" : key;
    const earlier = user[target];
    user[target] = Array.isArray(earlier) ? earlier.concat(value) : value;
  }
  return { ...user, username };
}

// Turns the user's flags into a user, as the server would see one after the login.

import { isIP } from "node:net";
import { internalUser, type Policy, type User } from "../../bindings/index.js";
import { textOf } from "../../bindings/internal.js";
import { didYouMean } from "../../compiler/internal.js";
import { InputError } from "../exit.js";
import { UNNAMED_USER, type UserOptions } from "../options/request.js";
import { printNote } from "../output/terminal.js";
import { withHostName } from "./host-name.js";
import { readJson } from "./json.js";

export async function userFrom(given: UserOptions, policy: Policy): Promise<User> {
  const isElasticsearch = policy.dialect === "elasticsearch";
  // Search Guard and OpenSearch name a user by the certificate's subject.
  const isNamed = given.user !== undefined || (given.dn !== undefined && !isElasticsearch);
  if (!isNamed && given.role === undefined && groupsOf(given).length === 0) {
    throw new InputError("there is no user to ask about", "add `--user NAME`, `--role NAME` or `--group NAME`");
  }
  const options = isNamed ? given : { ...given, user: UNNAMED_USER };
  noteLikelyMistakes(given, policy);
  if (isElasticsearch) return withOwnRealm(policy, elasticsearchUser(options, policy));
  return withHostName(policy, withInternalUser(policy, searchGuardUser(options, policy)));
}

/** These flags are valid, but often describe a user who gets nothing. */
function noteLikelyMistakes(options: UserOptions, policy: Policy): void {
  const { user, role, dn, realm, attribute = [] } = options;
  const names = textOf(policy).login.internalUsers.map(({ name }) => name);
  const isOnlyAName = (role ?? dn ?? realm) === undefined && groupsOf(options).length === 0;
  const hint = user !== undefined && isOnlyAName && !names.includes(user) ? didYouMean(user, names) : undefined;
  if (hint !== undefined) printNote(`the policy's files define no user \`${user}\`; ${hint}`);

  for (const name of attribute.map((pair) => pair.split(/:?=/)[0]).filter((each) => !/\.|^attr_/.test(each))) {
    printNote(`roles read an attribute by its full name, such as \`attr.internal.${name}\` or \`attr.jwt.${name}\``);
  }
}

function elasticsearchUser(options: UserOptions, policy: Policy): User {
  const { realm, metadata, attribute, ip, hostname } = options;
  refuseFlags({ "--attribute": attribute, "--ip": ip, "--hostname": hostname }, policy);
  return withoutAbsent({
    username: options.user,
    dn: options.dn,
    roles: options.role,
    groups: groupsOf(options),
    realm: realm === undefined ? undefined : { name: realm },
    metadata: metadata && readPairs("--metadata", metadata),
    full_name: options.fullName,
    email: options.email,
  });
}

/** A group, a DN or another realm describes a different login of the same name, such as one through LDAP. */
function withOwnRealm(policy: Policy, user: User): User {
  const known = internalUser(policy, user.username ?? "");
  if (known === undefined) return user;
  const { name, type } = known.realm ?? {};
  const isSameRealm = user.realm === undefined || user.realm.name === name || user.realm.name === type;
  if (!isSameRealm || user.groups?.length || user.dn !== undefined) {
    printNote(`the ${type} realm has a user \`${user.username}\` too, but these flags describe one of another realm`);
    return user;
  }
  printNote(`\`${user.username}\` is a user of the ${type} realm, so role mappings do not apply`);
  return {
    ...known,
    ...user,
    realm: known.realm,
    roles: [...(known.roles ?? []), ...(user.roles ?? [])],
    metadata: { ...known.metadata, ...user.metadata },
  };
}

/** For OpenSearch too. */
function searchGuardUser(options: UserOptions, policy: Policy): User {
  const { realm, metadata, fullName, email, role, attribute, ip } = options;
  refuseFlags({ "--realm": realm, "--metadata": metadata, "--full-name": fullName, "--email": email }, policy);
  if (role !== undefined && !textOf(policy).directRoles.includes("roles")) {
    const help =
      "describe the user with `--user` and `--group`; check, explain and what-can take `--role` with the policy's files";
    throw new InputError(
      `\`--role\` cannot be used here, because \`${policy.dialect}\` gives roles only through mappings`,
      help,
    );
  }
  if (ip !== undefined && isIP(ip) === 0) {
    throw new InputError(`\`${ip}\` is not an IP address`, "a host's name goes in `--hostname`");
  }
  return withoutAbsent({
    username: options.user,
    dn: options.dn,
    roles: role,
    backend_roles: groupsOf(options),
    attributes: attribute && readPairs("--attribute", attribute),
    ip,
    hostname: options.hostname,
  });
}

function groupsOf({ group = [], backendRole = [] }: UserOptions): string[] {
  return [...group, ...backendRole];
}

/** The flags add to what the policy's own files say of a user of this name. */
function withInternalUser(policy: Policy, user: User): User {
  const known = user.username === undefined ? undefined : internalUser(policy, user.username);
  if (known === undefined) return user;
  const { backend_roles: backendRoles = [], roles = [], attributes } = known;
  const held = backendRoles.length === 0 ? "no backend roles" : `the backend roles ${backendRoles.join(", ")}`;
  printNote(`\`${user.username}\` is an internal user, with ${held}`);
  return {
    ...user,
    backend_roles: [...new Set([...backendRoles, ...(user.backend_roles ?? [])])],
    roles: [...roles, ...(user.roles ?? [])],
    attributes: { ...attributes, ...user.attributes },
  };
}

export function withoutAbsent<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

/** Ignoring such a flag would answer for a different user than the one described. */
function refuseFlags(flags: Record<string, unknown>, { dialect }: Policy): void {
  const [given] = Object.keys(withoutAbsent(flags));
  if (given !== undefined) throw new InputError(`\`${given}\` is not used in the dialect \`${dialect}\``);
}

/** `key=text` and `key:=JSON`. A key that is repeated has a list. */
function readPairs(flag: string, pairs: readonly string[]): Record<string, unknown> {
  const values = new Map<string, unknown[]>();
  for (const pair of pairs) {
    const [, key, operator, text] = /^([^=]+?)(:?=)(.*)$/s.exec(pair) ?? [];
    if (key === undefined) throw new InputError(`\`${flag} ${pair}\` is not \`key=text\` or \`key:=JSON\``);
    values.set(key, [...(values.get(key) ?? []), operator === "=" ? text : readJson(`${flag} ${key}`, text)]);
  }
  return Object.fromEntries([...values].map(([key, list]) => [key, list.length === 1 ? list[0] : list]));
}

// Role mappings, and the users that they are tried on.

import type { User } from "rolecast";
import type { Random } from "../random.js";
import { patterns } from "./patterns.js";
import type { Vendor } from "./vendors.js";
import { BACKEND_ROLES, CERTIFICATES, DEPARTMENTS, HOSTNAMES, IPS, SITES, USERS } from "./words.js";

/** Of a user who lacks none. */
export const ATTRIBUTE_COUNT = 5;

export function mapping(random: Random, { version }: Vendor): object {
  const backendRoles = version === 1 ? "backendroles" : "backend_roles";
  const makers = Object.entries({
    users: () => patterns(random, [...USERS, ...CERTIFICATES], 3),
    [backendRoles]: () => patterns(random, BACKEND_ROLES, 3),
    [`and_${backendRoles}`]: () => patterns(random, BACKEND_ROLES, 3),
    hosts: () => patterns(random, [...IPS, ...HOSTNAMES], 2),
    [version === 1 ? "readonly" : "reserved"]: () => random.chance(0.5),
    hidden: () => random.chance(0.5),
  });
  // Version 1 also takes a list as one string, which it parts at every comma.
  const written = (value: unknown): unknown =>
    version === 1 && Array.isArray(value) && random.chance(0.1) && !/[{/]/.test(value.join())
      ? value.join(", ")
      : value;
  return Object.fromEntries(random.some(makers, 0, 4).map(([key, make]) => [key, written(make())]));
}

export function user(random: Random, vendor: Vendor, roles: readonly string[]): User {
  const made: User = random.chance(0.9) ? { username: random.pick(USERS) } : { dn: random.pick(CERTIFICATES) };
  made.backend_roles = [...random.some(BACKEND_ROLES, 0, 3), ...random.some(roles, 0, 2)];
  if (vendor.version === 2 && random.chance(0.4)) made.roles = random.some(roles, 0, 2);
  if (random.chance(0.7)) {
    made.ip = random.pick([...IPS, "::ffff:192.0.2.10", "2001:DB8:0::1"]);
    if (random.chance(0.7)) made.hostname = random.pick(HOSTNAMES);
  }
  const attributes = Object.entries({
    "attr.jwt.dept": random.pick(DEPARTMENTS),
    "attr.ldap.site": random.pick(SITES),
    "attr.proxy.team": random.pick(DEPARTMENTS),
    "attr.internal.level": random.pick([1, "2026"]),
    "attr.jwt.codes": random.some([1, 2, 3], 1, 3),
  });
  made.attributes = Object.fromEntries(attributes.filter(() => random.chance(0.98)));
  return made;
}

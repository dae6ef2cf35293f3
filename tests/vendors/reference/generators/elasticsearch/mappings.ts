// Users, and the role mappings that tell them apart.

import type { User } from "rolecast";
import type { Random } from "../random.js";
import { pattern } from "./patterns.js";

export const USERNAMES = ["ann", "Ann", "bob", "ops-admin7", "zoë", "CORP\\kim", "a@x.com", "日本", "x😀", "a?n"];
const PLAIN_GROUPS = [
  "admins",
  "ADMINS",
  "Ops",
  "straße",
  "STRASSE",
  "İş",
  "ıs",
  "ΟΔΟΣ",
  "οδος",
  "ǅ",
  "K",
  "k",
  "cn=",
  "a,b",
  "",
];
const REALMS = ["ldap1", "saml", "LDAP1"];
const COMMON_NAMES = ["ops", "John Smith", "Smith, J", "Élan", "a=b", "#1", "Σίσυφος", "x😀", "a+b"];
const BASES = [
  ["ou=groups", "dc=example", "dc=com"],
  ["ou=People", "dc=example", "dc=com"],
  ["dc=example", "dc=com"],
  ["o=Ünï"],
];
const METADATA_KEYS = ["level", "dept", "a.b", "saml(x y)", "tags"];
const METADATA_VALUES = ["hr", "HR", "7", "true", "", "r&d", 7, 0, -1, 2 ** 40, true, false];

/** One of few DNs, in one of its many spellings. */
function dn(random: Random): string {
  const name = random.pick(COMMON_NAMES);
  const hex = (letter: string): string => [...Buffer.from(letter)].map((byte) => `\\${byte.toString(16)}`).join("");
  const value = random.weighted(
    [5, () => name.replace(/[,+#]/g, "\\$&")],
    [1, () => `"${name}"`],
    [1, () => name.replace(/[^a-z]/giu, hex)],
  );
  const first = random.chance(0.1) ? random.pick([`cn=${value}+uid=1`, `uid=1 + cn=${value}`]) : `cn=${value}`;
  return rewritten(random, [first, ...random.pick(BASES)]);
}

function rewritten(random: Random, parts: readonly string[]): string {
  const text = parts.join(random.chance(0.7) ? "," : random.pick([", ", " , ", ";"]));
  return random.weighted(
    [6, () => text],
    [1, () => text.toUpperCase()],
    [1, () => text.toLowerCase()],
    [1, () => text.replace(/\b\w+=/g, (name) => name.toUpperCase())],
    [1, () => ` ${text.replace("=", " = ").replace("n S", "n  S")} `],
  );
}

const group = (random: Random): string => (random.chance(0.7) ? dn(random) : random.pick(PLAIN_GROUPS));

export function user(random: Random, roles: readonly string[], wantsDns: boolean): User {
  const name = (): string => (wantsDns && random.chance(0.98) ? dn(random) : group(random));
  const value = (): unknown =>
    random.weighted<unknown>(
      [6, () => random.pick(METADATA_VALUES)],
      [1, () => 7.5],
      [2, () => random.some([...METADATA_VALUES, null, ["hr"]], 0, 3)],
    );
  const metadata = Object.fromEntries(random.some(METADATA_KEYS, 0, 3).map((key) => [key, value()]));
  return {
    username: random.pick(USERNAMES),
    roles: random.some(roles, 0, 3),
    ...(random.chance(0.7) && { dn: name() }),
    ...(random.chance(0.9) && { groups: random.many(0, 4, name) }),
    realm: { name: random.pick(REALMS) },
    metadata: { ...metadata, region: random.pick(["eu", 'u"s']) },
  };
}

export function mapping(random: Random, roles: readonly string[]): object {
  const template = (): object =>
    random.pick([
      { template: { source: "user_{{username}}" } },
      { template: JSON.stringify({ source: "{{realm.name}}" }), format: "STRING" },
      { template: { source: '["role{{n}}", "{{metadata.region}}"]', params: { n: 1 } }, format: "json" },
    ]);
  const outcome = random.chance(0.15)
    ? { role_templates: random.many(1, 2, template) }
    : { roles: random.some(roles, 1, 2) };
  return { enabled: random.chance(0.9), ...outcome, rules: rule(random, 0) };
}

function rule(random: Random, depth: number): object {
  const inner = (): object => rule(random, depth + 1);
  const compound = depth < 3 ? 2 : 0;
  const least = random.chance(0.05) ? 0 : 1;
  return random.weighted<object>(
    [5, () => ({ field: field(random) })],
    [compound, () => ({ any: random.many(least, 3, inner) })],
    [compound, () => ({ all: random.many(least, 3, () => (random.chance(0.35) ? { except: inner() } : inner())) })],
  );
}

function field(random: Random): object {
  const dnValue = (): unknown =>
    random.weighted<unknown>(
      [4, () => group(random)],
      [2, () => `*,${rewritten(random, random.pick(BASES).slice(random.below(2)))}`],
      [3, () => pattern(random, [group(random)])],
    );
  const metadataValue = (): unknown =>
    random.chance(0.8) ? random.pick(METADATA_VALUES) : pattern(random, ["hr", "7", "r&d"]);
  const [name, value] = random.weighted<[string, () => unknown]>(
    [2, () => ["username", () => pattern(random, USERNAMES)]],
    [2, () => ["dn", dnValue]],
    [4, () => ["groups", dnValue]],
    [1, () => ["realm.name", () => pattern(random, REALMS)]],
    [3, () => [`metadata.${random.pick(METADATA_KEYS)}`, metadataValue]],
    [0.5, () => [random.pick(["email", "realm", "metadata", "roles", "Username"]), () => "*"]],
  );
  const orOther = (): unknown => (random.chance(0.08) ? random.pick([null, null, 7, true]) : value());
  return { [name]: random.chance(0.3) ? random.many(1, 3, orOther) : orOther() };
}

/** The text of `role_mapping.yml`. */
export function dnMappings(random: Random, roles: readonly string[]): string {
  const lines = random
    .some(roles, 1, 3)
    .map((role) => `${role}: ${JSON.stringify(random.many(1, 6, () => dn(random)))}\n`);
  return lines.join("");
}

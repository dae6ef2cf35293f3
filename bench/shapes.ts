// `npm run bench -- shapes`: the policies and users that hurt the real engines, beside the standard workload.

import type { Dialect, User } from "rolecast";
import { rolecast } from "./engines/rolecast.js";
import { measure, table } from "./measure.js";
import { random, type Workload, workload } from "./workload.js";

interface Shape {
  readonly name: string;
  readonly workload: Workload;
  readonly catalog?: object;
}

const SEARCH = "indices:data/read/search";
const next = random(2);

function times<T>(count: number, make: (i: number) => T): T[] {
  return Array.from({ length: count }, (_, i) => make(i));
}

function byRole(count: number, body: (i: number) => object): object {
  return Object.fromEntries(times(count, (i) => [`r${i}`, body(i)]));
}

const words = times(1000, (i) => `${times(6, () => "bcdfghklmnpqrstvwz"[next(18)]).join("")}${"aeiou"[i % 5]}`);
const group = (i: number): string => `cn=team${i},ou=groups,dc=example,dc=com`;
const reading = (names: readonly string[]): object => ({ indices: [{ names, privileges: ["read"] }] });
const mapping = (i: number, rules: object = { field: { groups: group(i) } }): object => ({
  enabled: true,
  roles: [`r${i}`],
  rules,
});

interface Recipe {
  readonly roleCount: number;
  readonly heldCount?: number;
  /** By default, an Elasticsearch role for each of `names`, mapped from its group. */
  readonly files?: Record<string, object>;
  readonly dialect?: Dialect;
  readonly names?: (role: number) => string[];
  readonly rules?: (role: number) => object;
  readonly user?: (held: readonly number[]) => User;
  /** An index that only this role grants. */
  readonly index?: (role: number, username: string) => string;
}

/** 64 users, each with a run of the roles, ask for the index of one of theirs or of another role. */
function shape(name: string, recipe: Recipe): Shape {
  const { roleCount, heldCount = 10, dialect = "elasticsearch" } = recipe;
  const { names = (i) => [`logs-team${i}-*`], index = (i) => `logs-team${i}-2026.12.20` } = recipe;
  const { user = (held) => ({ groups: held.map(group) }) } = recipe;
  const bodies = recipe.files ?? {
    "roles.json": byRole(roleCount, (i) => reading(names(i))),
    "mappings.json": byRole(roleCount, (i) => mapping(i, recipe.rules?.(i))),
  };
  const people = times(64, (person) => {
    const first = next(roleCount);
    const held = times(heldCount, (i) => (first + i) % roleCount);
    return { held, user: { ...user(held), username: `user${person}` } };
  });
  const allowed: boolean[] = [];
  const requests = times(1024, () => {
    const { held, user } = people[next(people.length)];
    const role = next(2) ? held[next(held.length)] : next(Math.max(roleCount, 2));
    allowed.push(held.includes(role));
    return { user, action: SEARCH, indices: [index(role, user.username)] };
  });
  const files = Object.fromEntries(Object.entries(bodies).map(([file, body]) => [file, JSON.stringify(body)]));
  return { name, workload: { dialect, roles: [], files, requests: JSON.parse(JSON.stringify(requests)), allowed } };
}

const standard = workload("elasticsearch", 1000);
const indices = times(
  100_000,
  (i) => `logs-team${i % 1000}-2026.${10 + Math.floor(i / 20_000)}.${10 + (Math.floor(i / 1000) % 20)}`,
);
const meta = (type: string): object => ({ _meta: { type, config_version: 2 } });

const shapes: Shape[] = [
  { name: "the standard workload", workload: standard },
  shape("300 groups against 2,000 DN rules", { roleCount: 2000, heldCount: 300 }),
  shape("a user with 500 roles", {
    roleCount: 1000,
    heldCount: 500,
    user: (held) => ({ roles: held.map((i) => `r${i}`) }),
  }),
  shape("a role with 50 `*word*` patterns", {
    roleCount: 1,
    heldCount: 1,
    names: () => words.slice(0, 50).map((word) => `*${word}*`),
    index: (role) => `logs-${words[role * 50 + next(50)]}-2026.12.20`,
  }),
  shape("1,000 roles with a `*word*` each", {
    roleCount: 1000,
    names: (i) => [`*${words[i]}*`],
    index: (role) => `logs-${words[role]}-2026.12.20`,
  }),
  shape("1,000 roles with the user's name in a pattern", {
    roleCount: 1000,
    dialect: "opensearch",
    files: {
      "roles.yml": {
        ...meta("roles"),
        ...byRole(1000, (i) => ({
          index_permissions: [{ index_patterns: [`team${i}-\${user_name}-*`], allowed_actions: ["read"] }],
        })),
      },
      "roles_mapping.yml": { ...meta("rolesmapping"), ...byRole(1000, (i) => ({ backend_roles: [group(i)] })) },
    },
    user: (held) => ({ backend_roles: held.map(group) }),
    index: (role, username) => `team${role}-${username}-2026.12.20`,
  }),
  shape("1,000 mappings with `except`", {
    roleCount: 1000,
    rules: (i) => ({ all: [{ field: { groups: group(i) } }, { except: { field: { username: `former${i}` } } }] }),
  }),
  shape("100,000 literal names", {
    roleCount: 1000,
    names: (i) => times(100, (day) => `logs-team${i}-day${day}`),
    index: (role) => `logs-team${role}-day${next(100)}`,
  }),
  { name: "a catalog of 100,000 indices", workload: standard, catalog: { indices: indices.map((name) => ({ name })) } },
  {
    name: "the same, each in an alias",
    workload: standard,
    catalog: { aliases: times(1000, (i) => ({ name: `all${i}`, indices: indices.filter((_, j) => j % 1000 === i) })) },
  },
  shape("index names outside ASCII", {
    roleCount: 1000,
    names: (i) => [`журнал-équipe${i}-*`],
    index: (role) => `журнал-équipe${role}-2026.12.20`,
  }),
  shape("groups outside ASCII", {
    roleCount: 1000,
    rules: (i) => ({ field: { groups: `cn=équipe${i},ou=groups,dc=example,dc=com` } }),
    user: (held) => ({ groups: held.map((i) => `cn=Équipe${i},ou=groups,dc=example,dc=com`) }),
  }),
];

const engines = shapes.map(({ workload, catalog }) => rolecast(workload, catalog));
const measured = measure(
  engines.flatMap(({ known, fresh }) => [known, fresh]),
  { count: 11, seconds: 0.03 },
);
const rows = shapes.map(({ name }, i) => [name, measured[i * 2] / measured[0], measured[i * 2 + 1] / measured[1]]);
console.log(table([["Time ÷ the standard workload's", "Known user", "New user"], ...rows.slice(1)]));

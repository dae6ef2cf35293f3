// The standard workload: one policy and its requests, the same for every engine that is timed.
//
// Each role has one mapping (every tenth a DN subtree) and three index patterns; one role in fifty also monitors `*`.
// 256 users hold 10 groups each. Of 4,096 requests about half are granted; the rest miss on the index or on the action.

import { mkdirSync, writeFileSync } from "node:fs";
import type { Dialect, User } from "rolecast";

export const DIALECTS: readonly Dialect[] = ["elasticsearch", "search-guard-6", "search-guard-7", "opensearch"];

const READ = ["indices:data/read/search", "indices:data/read/get"];
const WRITE = "indices:data/write/index";
/** The actions of reading, writing and monitoring, for the engines that have no names for them. */
export const ACTION_PATTERNS = ["indices:data/read/*", "indices:data/write/*", "indices:monitor/*"];

export interface WorkloadRole {
  readonly name: string;
  readonly groupPattern: string;
  /** A group that the pattern matches. */
  readonly group: string;
  readonly patterns: readonly string[];
  /** An index for each pattern. */
  readonly names: (day: number) => string[];
  readonly writes: boolean;
  readonly monitorsAll: boolean;
}

export interface WorkloadRequest {
  readonly user: User & { username: string };
  readonly action: string;
  readonly indices: [string];
}

export interface Workload {
  readonly dialect: Dialect;
  /** The policy, as peers read it. */
  readonly roles: readonly WorkloadRole[];
  readonly files: Record<string, string>;
  readonly requests: readonly WorkloadRequest[];
  /** The right answer to each request. */
  readonly allowed: readonly boolean[];
}

/** Returns a seeded source of integers below a bound. */
export function random(seed: number): (bound: number) => number {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

function role(i: number): WorkloadRole {
  const isSubtree = i % 10 === 9;
  const hasRegexp = i % 5 === 0;
  return {
    name: `team${i}`,
    groupPattern: isSubtree ? `*,ou=site${i},dc=example,dc=com` : `cn=team${i},ou=groups,dc=example,dc=com`,
    group: isSubtree ? `cn=staff,ou=site${i},dc=example,dc=com` : `cn=team${i},ou=groups,dc=example,dc=com`,
    patterns: [`logs-team${i}-*`, `orders-team${i}`, hasRegexp ? `/audit-team${i}-[0-9]{4}/` : `*-shared-team${i}`],
    names: (day) => [
      `logs-team${i}-2026.12.${day}`,
      `orders-team${i}`,
      hasRegexp ? `audit-team${i}-20${day}` : `day${day}-shared-team${i}`,
    ],
    writes: i % 4 === 0,
    monitorsAll: i % 50 === 7,
  };
}

/** A role's entries, given the words for reading, writing and monitoring. */
export function entriesOf(
  { patterns, writes, monitorsAll }: WorkloadRole,
  [read, write, monitor]: readonly string[] = ACTION_PATTERNS,
): { names: readonly string[]; actions: string[] }[] {
  const own = { names: patterns, actions: writes ? [read, write] : [read] };
  return monitorsAll ? [own, { names: ["*"], actions: [monitor] }] : [own];
}

export function groupsOf(user: User): readonly string[] {
  return user.groups ?? user.backend_roles ?? [];
}

function documents(dialect: Dialect, roles: readonly WorkloadRole[]): Record<string, object> {
  const byName = (body: (role: WorkloadRole) => object): object =>
    Object.fromEntries(roles.map((each) => [each.name, body(each)]));

  if (dialect === "elasticsearch") {
    return {
      "roles.json": byName((each) => ({
        indices: entriesOf(each, ["read", "write", "monitor"]).map(({ names, actions }) => ({
          names,
          privileges: actions,
        })),
      })),
      "mappings.json": byName(({ name, groupPattern }) => ({
        enabled: true,
        roles: [name],
        rules: { field: { groups: groupPattern } },
      })),
    };
  }
  if (dialect === "search-guard-6") {
    return {
      "sg_roles.yml": byName((each) => ({
        indices: Object.fromEntries(
          entriesOf(each).flatMap(({ names, actions }) => names.map((name) => [name, { "*": actions }])),
        ),
      })),
      "sg_roles_mapping.yml": byName(({ groupPattern }) => ({ backendroles: [groupPattern] })),
    };
  }
  const [prefix, metaKey] = dialect === "opensearch" ? ["", "_meta"] : ["sg_", "_sg_meta"];
  const header = (type: string): object => ({ [metaKey]: { type, config_version: 2 } });
  return {
    [`${prefix}roles.yml`]: {
      ...header("roles"),
      ...byName((each) => ({
        index_permissions: entriesOf(each).map(({ names, actions }) => ({
          index_patterns: names,
          allowed_actions: actions,
        })),
      })),
    },
    [`${prefix}roles_mapping.yml`]: {
      ...header("rolesmapping"),
      ...byName(({ groupPattern }) => ({ backend_roles: [groupPattern] })),
    },
  };
}

export function workload(dialect: Dialect, roleCount: number, seed = 1): Workload {
  const next = random(seed);
  const roles = Array.from({ length: roleCount }, (_, i) => role(i));
  const groupsKey = dialect === "elasticsearch" ? "groups" : "backend_roles";
  const people = Array.from({ length: 256 }, (_, i) => {
    const held = Array.from({ length: 10 }, () => roles[next(roleCount)]);
    return { held, user: { username: `user${i}`, [groupsKey]: held.map(({ group }) => group) } };
  });

  const allowed: boolean[] = [];
  const requests = Array.from({ length: 4096 }, () => {
    const { held, user } = people[next(people.length)];
    const target = next(5) < 3 ? held[next(held.length)] : role(next(2 * roleCount));
    const action = next(4) === 0 ? WRITE : READ[next(2)];
    allowed.push(held.some(({ name }) => name === target.name) && (action !== WRITE || target.writes));
    return { user, action, indices: [target.names(10 + next(20))[[0, 0, 1, 2][next(4)]]] };
  });

  // JSON is YAML too. Requests take a round trip so that their strings are flat, as a server's are.
  const texts = Object.entries(documents(dialect, roles)).map(([name, body]) => [name, JSON.stringify(body, null, 1)]);
  return { dialect, roles, files: Object.fromEntries(texts), requests: JSON.parse(JSON.stringify(requests)), allowed };
}

/** Writes `policy/` and `requests.ndjson` into the folder, for engines that run in another process. */
export function writeWorkload({ files, requests }: Workload, folder: string): void {
  mkdirSync(`${folder}/policy`, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(`${folder}/policy/${name}`, text);
  writeFileSync(`${folder}/requests.ndjson`, requests.map((request) => `${JSON.stringify(request)}\n`).join(""));
}

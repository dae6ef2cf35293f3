// Roles that use every key, over few enough names that their entries overlap and fuse.

import clusterTable from "../../../../../compiler/dialects/elasticsearch/tables/9.5/cluster-privileges.json" with {
  type: "json",
};
import indexTable from "../../../../../compiler/dialects/elasticsearch/tables/9.5/index-privileges.json" with {
  type: "json",
};
import type { Random } from "../random.js";
import { USERNAMES } from "./mappings.js";
import { pattern } from "./patterns.js";

export const INDICES = [
  "logs-eu",
  "logs-us",
  "logs-2026.01",
  "sales",
  "café-1",
  "日志😀",
  ".security-7",
  ".kibana",
  ".tasks",
  ".hidden",
];
export const ALIASES = ["logs", "current"];
export const STREAMS = ["metrics-app", "logs-app"];
export const BACKING = STREAMS.map((stream) => [`.ds-${stream}-000001`, `.ds-${stream}-000002`]);
export const NAMES = [...INDICES, ...ALIASES, ...STREAMS, ...BACKING.flat()];
export const FIELDS = ["title", "owner", "owner.name", "owner.mail", "tags", "_id", "_secret", "prix€"];
export const CLUSTERS = ["east", "east-2", "west"];
export const APPLICATIONS = ["wiki", "wiki-eu", "shop", "kibana-.kibana"];
export const APPLICATION_PRIVILEGES = [
  "view",
  "edit",
  "all",
  "read",
  "ghost",
  "page:read",
  "page:*",
  "data:write/x",
  "*",
  "View",
];
export const RESOURCES = ["item/1", "item/2", "space:eu", "/api"];

const COMMON_NAME_LISTS = [
  ["*"],
  ["logs-*"],
  ["logs*", "sales"],
  ["sales", "logs*"],
  ["logs"],
  ["metrics-app", "logs-app"],
  [".*"],
  ["s\\ales"],
];
const COMMON_INDEX_PRIVILEGES = [
  "read",
  "read",
  "read",
  "write",
  "all",
  "manage",
  "create_doc",
  "index",
  "READ",
  "read_failure_store",
];
const RAW_INDEX_PRIVILEGES = [
  "indices:data/read/get",
  "indices:data/*",
  "indices:admin/mapping",
  "Indices:Data/Read/Se?rch",
  "indices:*/bulk",
];
const RAW_CLUSTER_PRIVILEGES = [
  "cluster:monitor/stat",
  "cluster:admin/*",
  "cluster:admin/xpack/security/api_key/",
  "indices:admin/template/get",
  "cluster:",
];

export function indexPrivilege(random: Random): string {
  return random.weighted(
    [5, () => random.pick(COMMON_INDEX_PRIVILEGES)],
    [3, () => random.pick(Object.keys(indexTable.privileges))],
    [1, () => random.pick(RAW_INDEX_PRIVILEGES)],
  );
}

export function clusterPrivilege(random: Random): string {
  return random.weighted(
    [3, () => random.pick(["monitor", "manage", "manage_own_api_key", "manage_security", "MONITOR", "none", "all"])],
    [4, () => random.pick(Object.keys(clusterTable.privileges))],
    [1, () => random.pick(RAW_CLUSTER_PRIVILEGES)],
  );
}

export function role(random: Random): object {
  const patterns = (words: readonly string[]): string[] => random.many(1, 2, () => pattern(random, words));
  const remoteEntry = (): object => ({
    ...indexEntry(random, ["none", "read_failure_store", "manage_failure_store"]),
    clusters: patterns(CLUSTERS),
  });
  const remoteCluster = (): object => ({
    clusters: patterns(CLUSTERS),
    privileges: random.some(["monitor_enrich", "MONITOR_STATS"], 1, 2),
  });
  const application = (): object => ({
    application: random.pick([...APPLICATIONS, "wiki", "wiki*", "*"]),
    privileges: random.some(APPLICATION_PRIVILEGES, 1, 3),
    resources: random.chance(0.4) ? ["*"] : patterns(RESOURCES),
  });
  const global = (): object => ({
    ...(random.chance(0.7) && { application: { manage: { applications: patterns(APPLICATIONS) } } }),
    ...(random.chance(0.5) && { profile: { write: { applications: patterns(APPLICATIONS) } } }),
    ...(random.chance(0.3) && { role: { manage: { indices: [{ names: ["logs-*"], privileges: ["read"] }] } } }),
    ...(random.chance(0.2) && { data_source: [{ names: ["*"], privileges: ["manage"] }] }),
  });
  return {
    ...(random.chance(0.6) && { cluster: random.many(0, 3, () => clusterPrivilege(random)) }),
    ...(random.chance(0.9) && {
      [random.chance(0.9) ? "indices" : "index"]: random.many(1, 4, () => indexEntry(random, [])),
    }),
    ...(random.chance(0.3) && { run_as: patterns(USERNAMES) }),
    ...(random.chance(0.4) && { applications: random.many(1, 3, application) }),
    ...(random.chance(0.25) && { global: global() }),
    ...(random.chance(0.35) && { remote_indices: random.many(1, 3, remoteEntry) }),
    ...(random.chance(0.2) && { remote_cluster: random.many(1, 2, remoteCluster) }),
    ...(random.chance(0.1) && { description: "A role", metadata: { version: 1 } }),
  };
}

function indexEntry(random: Random, unwanted: readonly string[]): object {
  const privileges = [...new Set(random.many(1, 3, () => indexPrivilege(random)))].filter(
    (name) => !unwanted.includes(name),
  );
  return {
    names: random.chance(0.45) ? [...random.pick(COMMON_NAME_LISTS)] : random.many(1, 3, () => pattern(random, NAMES)),
    privileges: privileges.length > 0 ? privileges : ["read"],
    ...(random.chance(0.25) && { allow_restricted_indices: random.chance(0.8) }),
    ...(random.chance(0.45) && { query: query(random) }),
    ...(random.chance(0.4) && { field_security: fieldSecurity(random) }),
  };
}

function query(random: Random): unknown {
  const term = { term: { region: random.pick(["eu", "us", "asia", "{{_user.username}}"]) } };
  const template = {
    template: { source: { term: { owner: random.pick(["{{_user.username}}", "{{_user.metadata.region}}"]) } } },
  };
  return random.pick([
    term,
    JSON.stringify(term),
    { bool: { must_not: [term] } },
    template,
    JSON.stringify(template),
    "",
    null,
  ]);
}

function fieldSecurity(random: Random): object {
  return random.weighted<object>(
    [4, () => ({ grant: random.many(0, 3, () => pattern(random, FIELDS)) })],
    [3, () => ({ grant: [random.pick(["*", "/.*/"])], except: random.many(0, 2, () => pattern(random, FIELDS)) })],
    [
      3,
      () => ({
        grant: ["owner*", "t*"],
        except: random.some(["owner.*", "tags", "_secret", "_*", "owner.m???"], 1, 2),
      }),
    ],
    [0.05, () => ({ grant: [pattern(random, FIELDS)], except: [pattern(random, FIELDS)] })],
  );
}

/** The body of `GET _security/privilege`. */
export function applicationPrivileges(random: Random): object {
  const actions = ["page:read", "page:write", "page:*", "data:write/*", "data:write/x", "*"];
  const privileges = (): object =>
    Object.fromEntries(
      random.some(["view", "edit", "all", "read"], 1, 3).map((name) => [name, { actions: random.some(actions, 1, 2) }]),
    );
  return Object.fromEntries(random.some(APPLICATIONS, 1, 3).map((name) => [name, privileges()]));
}

// The catalog, and questions of every kind about the names that the roles use.

import type { PrivilegesRequest, Question } from "rolecast";
import actionTable from "../../../../../compiler/dialects/elasticsearch/tables/9.5/actions.json" with { type: "json" };
import clusterTable from "../../../../../compiler/dialects/elasticsearch/tables/9.5/cluster-privileges.json" with {
  type: "json",
};
import indexTable from "../../../../../compiler/dialects/elasticsearch/tables/9.5/index-privileges.json" with {
  type: "json",
};
import type { Random } from "../random.js";
import { USERNAMES } from "./mappings.js";
import { pattern } from "./patterns.js";
import {
  ALIASES,
  APPLICATION_PRIVILEGES,
  APPLICATIONS,
  BACKING,
  CLUSTERS,
  clusterPrivilege,
  FIELDS,
  INDICES,
  indexPrivilege,
  NAMES,
  RESOURCES,
  STREAMS,
} from "./roles.js";

const SECURITY = "cluster:admin/xpack/security/";
const actionsOf = (table: { privileges: Record<string, { actions: string[] }> }): string[] =>
  Object.values(table.privileges).flatMap(({ actions }) => actions);
const INDEX_ACTIONS = actionsOf(indexTable);
const CLUSTER_ACTIONS = actionsOf(clusterTable);
const COMMON_INDEX_ACTIONS = [
  "data/read/search",
  "data/read/search",
  "data/read/get",
  "data/write/index",
  "admin/mapping/put",
  "admin/mapping/auto_put",
];
const CONDITIONAL_ACTIONS = [
  "api_key/create",
  "api_key/get",
  "api_key/query",
  "api_key/update",
  "api_key/bulk_update",
  "api_key/grant",
  "privilege/put",
  "privilege/get",
  "profile/put/data",
  "role/put",
  "user/change_password",
  "delegate_pki",
];
const ODD_ACTIONS = [
  "internal:gateway/local",
  "Indices:data/read/search",
  "indices:admin/template/put",
  "cluster:monitor/async_search/status",
];

export function catalog(random: Random): object {
  const members = (): string[] =>
    random.chance(0.25) ? random.some(STREAMS, 1, 2) : random.some(INDICES.slice(0, 6), 1, 3);
  return {
    indices: INDICES.map((name) => ({ name })),
    aliases: ALIASES.map((name) => ({ name, indices: members() })),
    data_streams: STREAMS.map((name, at) => ({ name, backing_indices: BACKING[at] })),
  };
}

export function question(random: Random, roles: readonly string[]): Question {
  const asked = random.weighted<Question>(
    [10, () => onIndices(random)],
    [2, () => ({ action: instance(random, CLUSTER_ACTIONS) })],
    [2, () => conditional(random)],
    [
      1,
      () => ({
        action: instance(random, [
          ...actionTable.composite,
          ...actionTable.open,
          ...ODD_ACTIONS,
          "indices:data/read/search",
        ]),
      }),
    ],
    [1, () => ({ run_as: random.pick(USERNAMES) })],
    [1.5, () => ({ has_privileges: hasPrivileges(random) })],
  );
  return {
    ...asked,
    ...(random.chance(0.12) && { remote: random.pick(CLUSTERS) }),
    ...(random.chance(0.15) && { limited_by: random.some(roles, 1, 2) }),
  };
}

/** An action that one of the patterns matches, or nearly does. */
function instance(random: Random, patterns: readonly string[]): string {
  return random.pick(patterns).replace("*", random.pick(["", "get", "[s]"])) + (random.chance(0.1) ? "[n]" : "");
}

function onIndices(random: Random): Question {
  const action = random.weighted(
    [6, () => `indices:${random.pick(COMMON_INDEX_ACTIONS)}`],
    [3, () => instance(random, INDEX_ACTIONS)],
    [0.5, () => instance(random, [...CLUSTER_ACTIONS.slice(0, 9), ...actionTable.open, ...ODD_ACTIONS])],
  );
  const selector = (): string => (random.chance(0.1) ? random.pick(["::failures", "::failures", "::data"]) : "");
  const indices = random.some([...NAMES, "other"], 1, random.chance(0.6) ? 1 : 3).map((name) => name + selector());
  return { action, indices, ...(random.chance(0.6) && { fields: random.some(FIELDS, 1, 8) }) };
}

function conditional(random: Random): Question {
  const action = SECURITY + random.pick(CONDITIONAL_ACTIONS);
  return random.chance(0.7) ? { action, applications: random.some(APPLICATIONS, 0, 2) } : { action };
}

function hasPrivileges(random: Random): PrivilegesRequest {
  const index = () => ({
    names: random.many(1, 3, () => pattern(random, NAMES)),
    privileges: random.many(1, 3, () => indexPrivilege(random)),
    ...(random.chance(0.3) && { allow_restricted_indices: true }),
  });
  const application = () => ({
    application: random.pick(APPLICATIONS),
    privileges: random.some(APPLICATION_PRIVILEGES, 1, 3),
    resources: random.many(1, 2, () => pattern(random, RESOURCES)),
  });
  return {
    cluster: random.many(0, 4, () => clusterPrivilege(random)),
    index: random.many(0, 2, index),
    application: random.many(0, 2, application),
  };
}

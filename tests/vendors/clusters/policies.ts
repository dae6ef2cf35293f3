// The users of the cluster tests, and their roles in each server's words.

import { PASSWORD } from "./http.js";

const NORTH = { term: { region: "north" } };

/** Each user has the role of their name: cluster privileges, and then names, privileges and restrictions. */
const ELASTICSEARCH = {
  nobody: [[]],
  reader: [[], [["logs-*", "orders", "daily-*"], ["read"]]],
  viewer: [["monitor"], [["*"], ["read", "view_index_metadata", "monitor"]]],
  aliased: [
    [],
    [
      ["north", "mixed", "window", "veiled", "events-web"],
      ["read", "write", "view_index_metadata"],
    ],
  ],
  shipper: [[], [["logs-*", "events-*", "fresh-*"], ["create_doc"]]],
  writer: [
    [],
    [
      ["logs-1", "orders-*", "events-*"],
      ["read", "write"],
    ],
    [["fresh-*"], ["write", "create_index"]],
  ],
  indexer: [
    [],
    [
      ["logs-*", "fresh-*"],
      ["index", "read"],
    ],
    [["scratch-*"], ["delete"]],
  ],
  keeper: [["manage_index_templates"], [["scratch-*", "fresh-*", "events-*"], ["all"]], [["logs-*"], ["manage"]]],
  operator: [
    ["manage", "manage_pipeline"],
    [
      ["logs-*", "orders*"],
      ["monitor", "maintenance", "view_index_metadata"],
    ],
  ],
  regional: [[], [["orders*"], ["read", "write"], { query: NORTH }], [["logs-1"], ["read"]]],
  clerk: [[], [["orders*"], ["read", "view_index_metadata"], { field_security: { grant: ["*"], except: ["card.*"] } }]],
  owner: [["all"], [["*"], ["all"]]],
};

const COMPOSITE = ["cluster_composite_ops", "indices:data/read/scroll/clear"];
const METADATA = ["indices:admin/get", "indices:admin/mappings/get", "indices:admin/aliases/get", "indices_monitor"];

const OPENSEARCH = {
  nobody: [[]],
  reader: [["cluster_composite_ops_ro"], [["logs-*", "orders", "daily-*"], ["read"]]],
  viewer: [
    ["cluster_monitor", "cluster_composite_ops_ro"],
    [["*"], ["read", ...METADATA]],
  ],
  aliased: [
    COMPOSITE,
    [
      ["north", "mixed", "window", "veiled", "events-web"],
      ["crud", ...METADATA],
    ],
  ],
  shipper: [[], [["logs-*", "events-*", "fresh-*"], ["index"]]],
  writer: [COMPOSITE, [["logs-1", "orders-*", "events-*"], ["crud"]], [["fresh-*"], ["write", "create_index"]]],
  indexer: [
    COMPOSITE,
    [
      ["logs-*", "fresh-*"],
      ["index", "search"],
    ],
    [["scratch-*"], ["delete"]],
  ],
  keeper: [
    [...COMPOSITE, "cluster_manage_index_templates"],
    [["scratch-*", "fresh-*", "events-*"], ["indices_all"]],
    [["logs-*"], ["manage"]],
  ],
  operator: [
    ["cluster_all"],
    [
      ["logs-*", "orders*"],
      [...METADATA, "indices:admin/refresh", "indices:admin/flush*"],
    ],
  ],
  regional: [COMPOSITE, [["orders*"], ["crud"], { dls: JSON.stringify(NORTH) }], [["logs-1"], ["read"]]],
  clerk: [COMPOSITE, [["orders*"], ["read", ...METADATA], { fls: ["~card.*"] }]],
  owner: [["*"], [["*"], ["*"]]],
};

export const USERS = Object.keys(ELASTICSEARCH);

/** The user as the cluster knows them. */
export function userOf(dialect, username) {
  if (dialect === "opensearch") return { username, backend_roles: [`team-${username}`] };
  return { username, roles: [`${username}_role`] };
}

export async function putPolicy(server) {
  for (const name of USERS)
    await putUser(server, name, { elasticsearch: ELASTICSEARCH[name], opensearch: OPENSEARCH[name] });
}

export function putUser({ dialect, admin }, name, roles) {
  return (dialect === "opensearch" ? putInOpenSearch : putInElasticsearch)(admin, name, roles[dialect]);
}

/** OpenSearch's `do_not_fail_on_forbidden` and `do_not_fail_on_forbidden_empty`. */
export async function putSettings({ admin }, settings) {
  const { config } = await admin("GET", "/_plugins/_security/api/securityconfig");
  await admin("PUT", "/_plugins/_security/api/securityconfig/config", { dynamic: { ...config.dynamic, ...settings } });
}

async function putInElasticsearch(admin, name, [cluster, ...grants]) {
  const indices = grants.map(([names, privileges, restrictions]) => ({ names, privileges, ...restrictions }));
  await admin("PUT", `/_security/role/${name}_role`, { cluster, indices });
  await admin("PUT", `/_security/user/${name}`, { password: PASSWORD, roles: [`${name}_role`] });
}

async function putInOpenSearch(admin, name, [cluster_permissions, ...grants]) {
  const api = "/_plugins/_security/api";
  const index_permissions = grants.map(([index_patterns, allowed_actions, restrictions]) => ({
    index_patterns,
    allowed_actions,
    ...restrictions,
  }));
  await admin("PUT", `${api}/roles/${name}_role`, { cluster_permissions, index_permissions });
  await admin("PUT", `${api}/rolesmapping/${name}_role`, { backend_roles: [`team-${name}`] });
  await admin("PUT", `${api}/internalusers/${name}`, { password: PASSWORD, backend_roles: [`team-${name}`] });
}

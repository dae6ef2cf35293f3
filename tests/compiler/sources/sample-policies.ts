// A policy of each dialect that uses most of its keys, as data for the fuzzer to damage.

export const SECRET = "$2y$12$VcCDgh2NDk07JGN0rjGbM.Ad41qVR/YFJcgHp0UGns5JDymv..TOG";

const variable = (name) => `\${${name}}`;
const ownDocuments = JSON.stringify({ term: { owner: variable("user.name") } });
const jwt = {
  http_enabled: true,
  http_authenticator: { type: "jwt", config: { signing_key: SECRET, roles_key: "roles" } },
};
const dynamic = { hosts_resolver_mode: "ip-only", multi_rolespan_enabled: true, authc: { jwt } };

function version2(prefix, meta) {
  const file = (type, entries) => ({ [meta]: { type, config_version: 2 }, ...entries });
  const permission = {
    index_patterns: [`logs-${variable("user_name")}`, "/a+/"],
    allowed_actions: ["mine"],
    dls: ownDocuments,
    fls: ["~b"],
    masked_fields: ["c"],
  };
  const tenant_permissions = [{ tenant_patterns: ["t*"], allowed_actions: ["kibana:saved_objects/*/read"] }];
  return {
    [`${prefix}roles.yml`]: file("roles", {
      r: { cluster_permissions: ["cluster:monitor/*"], index_permissions: [permission], tenant_permissions },
    }),
    [`${prefix}roles_mapping.yml`]: file("rolesmapping", {
      r: { users: ["a*"], backend_roles: ["b"], and_backend_roles: ["c", "d"], hosts: ["10.*"] },
    }),
    [`${prefix}action_groups.yml`]: file("actiongroups", {
      mine: { allowed_actions: ["other"] },
      other: { allowed_actions: ["indices:data/*"] },
    }),
    [`${prefix}tenants.yml`]: file("tenants", { team: { description: "x" } }),
    [`${prefix}internal_users.yml`]: file("internalusers", {
      kirk: { hash: SECRET, backend_roles: ["b"], attributes: { a: "b" } },
    }),
    [`${prefix}config.yml`]: file("config", { [`${prefix}config`]: { dynamic } }),
  };
}

const scope = { names: ["a*", "/b+/"], privileges: ["read", "indices:admin/get"], allow_restricted_indices: false };

export const samplePolicies = {
  elasticsearch: {
    "roles.yml": {
      r: {
        cluster: ["monitor", "manage_own_api_key"],
        run_as: ["b?b"],
        indices: [
          {
            ...scope,
            field_security: { grant: ["a.*"], except: ["a.b"] },
            query: '{"bool": {"must": [{"match_all": {}}]}}',
          },
          { ...scope, query: { template: { source: { term: { owner: "{{_user.username}}" } }, params: { a: 1 } } } },
        ],
        remote_indices: [{ ...scope, clusters: ["east"] }],
        remote_cluster: [{ clusters: ["*"], privileges: ["monitor_stats"] }],
        applications: [{ application: "wiki*", privileges: ["view", "page:*"], resources: ["*"] }],
        global: {
          application: { manage: { applications: ["wiki"] } },
          role: { manage: { indices: [{ names: ["a"], privileges: ["read"] }] } },
        },
      },
    },
    "role_mapping.yml": { r: ["cn=a,dc=b"] },
    "mappings.json": {
      m: {
        enabled: true,
        roles: ["r"],
        rules: { all: [{ field: { groups: ["*,dc=b", null, 7] } }, { except: { field: { "metadata.a\\.b": true } } }] },
      },
      t: {
        enabled: true,
        role_templates: [{ template: '{"source": "{{#toJson}}groups{{/toJson}}"}', format: "json" }],
        rules: { any: [] },
      },
    },
    "privileges.json": { wiki: { view: { actions: ["page:read"], metadata: {} } } },
    "key.json": { name: "key", access: { search: [{ names: ["a"] }], replication: [{ names: ["b"] }] } },
    "secret.yaml": {
      apiVersion: "v1",
      kind: "Secret",
      stringData: { "roles.yml": "s:\n  cluster: [all]\n", users: `kirk:${SECRET}` },
    },
  },
  "search-guard-6": {
    "sg_roles.yml": {
      r: {
        cluster: ["mine"],
        indices: { "a*": { "*": ["READ"], _dls_: ownDocuments, _fls_: ["a"] } },
        tenants: { team: "RW" },
      },
    },
    "sg_roles_mapping.yml": { r: { users: ["/a.*/"], backendroles: ["b"], hosts: ["*"] } },
    "sg_action_groups.yml": { mine: { permissions: ["READ"] }, READ: ["indices:data/read*"] },
    "sg_internal_users.yml": { kirk: { hash: SECRET, roles: ["b"], attributes: { a: "b" } } },
    "sg_config.yml": { searchguard: { dynamic } },
  },
  "search-guard-7": version2("sg_", "_sg_meta"),
  opensearch: version2("", "_meta"),
};

// Where each product keeps its policy, and what a user needs in order to read it.

export interface Resource {
  readonly file: string;
  readonly path: string;
  /** Which part of a configuration it is. Elasticsearch has none, and its responses are saved as they come. */
  readonly type?: string;
  /** Some releases lack it. */
  readonly isOptional?: boolean;
}

export interface Product {
  readonly name: string;
  /** Answers 200 to any user, on this product alone. */
  readonly probe: string;
  /** Its files get the `_meta` header, which tells the dialect. Search Guard's are told by their names. */
  readonly hasHeader?: boolean;
  readonly resources: readonly Resource[];
  readonly needsForPolicy: string;
  readonly needsForCatalog: string;
  /** What bears on decisions, but lies only in the nodes' files. */
  readonly unavailable: string;
}

export const ELASTICSEARCH: Product = {
  name: "Elasticsearch",
  probe: "/_security/_authenticate",
  resources: [
    { file: "roles.json", path: "/_security/role?pretty" },
    { file: "role_mappings.json", path: "/_security/role_mapping?pretty" },
    { file: "privileges.json", path: "/_security/privilege?pretty" },
  ],
  needsForPolicy: "the cluster privilege `read_security`",
  needsForCatalog: "the index privilege `view_index_metadata` on `*`",
  unavailable: "roles.yml and role_mapping.yml; if the nodes have them, copy them into the folder",
};

export const PRODUCTS: readonly Product[] = [
  ELASTICSEARCH,
  {
    name: "OpenSearch",
    probe: "/_plugins/_security/authinfo",
    hasHeader: true,
    resources: configuration("/_plugins/_security/api", "", "securityconfig"),
    needsForPolicy: "a role that is listed in `plugins.security.restapi.roles_enabled`",
    needsForCatalog: "the permission `indices:admin/resolve/index` on `*`",
    unavailable: "hidden entries, and opensearch.yml; if it has security settings, copy it into the folder",
  },
  {
    name: "Search Guard",
    probe: "/_searchguard/authinfo",
    resources: configuration("/_searchguard/api", "sg_", "sgconfig"),
    needsForPolicy: "a role that is listed in `searchguard.restapi.roles_enabled`",
    needsForCatalog: "the permissions `indices:admin/resolve/index` and `indices:admin/aliases/get` on `*`",
    unavailable: "hidden entries, and elasticsearch.yml; if it has security settings, copy it into the folder",
  },
];

function configuration(api: string, prefix: string, configEndpoint: string): Resource[] {
  return [
    { file: `${prefix}roles.json`, path: `${api}/roles`, type: "roles" },
    { file: `${prefix}roles_mapping.json`, path: `${api}/rolesmapping`, type: "rolesmapping" },
    { file: `${prefix}action_groups.json`, path: `${api}/actiongroups`, type: "actiongroups" },
    { file: `${prefix}internal_users.json`, path: `${api}/internalusers`, type: "internalusers" },
    { file: `${prefix}tenants.json`, path: `${api}/tenants`, type: "tenants", isOptional: prefix === "sg_" },
    { file: `${prefix}config.json`, path: `${api}/${configEndpoint}`, type: "config" },
  ];
}

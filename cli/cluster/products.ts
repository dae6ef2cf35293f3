// Where each product keeps its policy, and what a user needs in order to read it.

export interface Resource {
  readonly file: string;
  readonly path: string;
  /** Which part of a configuration it is, or `users` for Elasticsearch's native users. */
  readonly type?: string;
  /** Some releases lack it. */
  readonly isOptional?: boolean;
}

export interface Product {
  readonly name: string;
  /** Answers 200 to any user, on this product alone. */
  readonly probe: string;
  /** Its files get the `_meta` header, which tells the dialect. Search Guard's are recognized by their names. */
  readonly hasHeader?: boolean;
  readonly resources: readonly Resource[];
  readonly needsForPolicy: string;
  readonly needsForCatalog: string;
  /** What bears on decisions, but lies only in the nodes' files. */
  readonly unavailable: string;
  /** A warning for whoever pulls it. */
  readonly caveat?: string;
}

export const ELASTICSEARCH: Product = {
  name: "Elasticsearch",
  probe: "/_security/_authenticate",
  resources: [
    { file: "roles.json", path: "/_security/role?pretty" },
    { file: "role_mappings.json", path: "/_security/role_mapping?pretty" },
    { file: "privileges.json", path: "/_security/privilege?pretty" },
    { file: "users.json", path: "/_security/user?pretty", type: "users", isOptional: true },
  ],
  needsForPolicy: "the cluster privilege `read_security`",
  needsForCatalog: "the index privilege `view_index_metadata` on `*`",
  unavailable:
    "roles.yml, role_mapping.yml, users_roles and elasticsearch.yml; if the nodes have them, copy them into the folder",
};

export const OPENSEARCH: Product = {
  name: "OpenSearch",
  probe: "/_plugins/_security/authinfo",
  hasHeader: true,
  resources: configuration("/_plugins/_security/api", "", "securityconfig"),
  needsForPolicy: "a role that is listed in `plugins.security.restapi.roles_enabled`",
  needsForCatalog: "the permission `indices:admin/resolve/index` on `*`",
  unavailable: "hidden entries, and opensearch.yml; if it has security settings, copy it into the folder",
};

export const SEARCH_GUARD: Product = {
  name: "Search Guard",
  probe: "/_searchguard/authinfo",
  resources: configuration("/_searchguard/api", "sg_", "sgconfig"),
  needsForPolicy: "a role that is listed in `searchguard.restapi.roles_enabled`",
  needsForCatalog: "the permissions `indices:admin/resolve/index` and `indices:admin/aliases/get` on `*`",
  unavailable: "hidden entries, and elasticsearch.yml; if it has security settings, copy it into the folder",
};

const OPEN_DISTRO: Product = {
  ...SEARCH_GUARD,
  name: "Open Distro",
  probe: "/_opendistro/_security/authinfo",
  hasHeader: true,
  resources: configuration("/_opendistro/_security/api", "", "securityconfig"),
  needsForPolicy: "a role that is listed in `opendistro_security.restapi.roles_enabled`",
  caveat: "Open Distro has not been tested; `--release 2.19` gives the answers of the nearest OpenSearch",
};

/** In the order in which to probe. OpenSearch also answers under Open Distro's paths. */
export const PRODUCTS: readonly Product[] = [ELASTICSEARCH, OPENSEARCH, SEARCH_GUARD, OPEN_DISTRO];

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

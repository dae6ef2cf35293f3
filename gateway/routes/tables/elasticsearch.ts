// Routes with fixed actions in Elasticsearch 9.5.3, checked against a running server.

import type { Row } from "../route.js";

// biome-ignore format: one route a line
export const ELASTICSEARCH: readonly Row[] = [
  // The cluster
  ["cluster.info", "GET /_info/{target}", "cluster:monitor/nodes/stats", "cluster"],
  ["features.get_features", "GET /_features", "cluster:admin/features/get", "cluster"],
  ["features.reset_features", "POST /_features/_reset", "cluster:admin/features/reset", "cluster"],
  ["health_report", "GET /_health_report[/{feature}]", "cluster:monitor/health_api", "cluster", { also: ["cluster:monitor/fetch/health/info"] }],
  ["snapshot.restore", "POST /_snapshot/{repository}/{snapshot}/_restore", "cluster:admin/snapshot/restore", "clusterWithBody"],
  ["ssl.certificates", "GET /_ssl/certificates", "cluster:monitor/xpack/ssl/certificates/get", "cluster"],

  // Indices
  ["indices.remove_block", "DELETE /{index}/_block/{block}", "indices:admin/block/remove", "namedIndices"],
  ["indices.disk_usage", "POST /{index}/_disk_usage", "indices:admin/analyze_disk_usage", "describeIndices"],
  ["indices.field_usage_stats", "GET /{index}/_field_usage_stats", "indices:monitor/field_usage_stats", "describeIndices"],
  ["indices.reload_search_analyzers", "GET|POST /{index}/_reload_search_analyzers", "indices:admin/reload_analyzers", "manageIndices"],
  ["indices.resolve_cluster", "GET /_resolve/cluster[/{index}]", "indices:admin/resolve/cluster", "forAdministrators"],
  ["terms_enum", "GET|POST /{index}/_terms_enum", "indices:data/read/xpack/termsenum/list", "readIndices"],
  ["simulate.ingest", "GET|POST /_ingest[/{index}]/_simulate", "indices:data/write/simulate/bulk", "forAdministrators"],

  // Synonyms
  ["synonyms.get_synonyms_sets", "GET /_synonyms", "cluster:admin/synonyms_sets/get", "cluster"],
  ["synonyms.get_synonym", "GET /_synonyms/{name}", "cluster:admin/synonyms/get", "cluster"],
  ["synonyms.put_synonym", "PUT /_synonyms/{name}", "cluster:admin/synonyms/put", "clusterWithBody"],
  ["synonyms.delete_synonym", "DELETE /_synonyms/{name}", "cluster:admin/synonyms/delete", "cluster"],
  ["synonyms.get_synonym_rule", "GET /_synonyms/{set_id}/{rule_id}", "cluster:admin/synonym_rules/get", "cluster"],
  ["synonyms.put_synonym_rule", "PUT /_synonyms/{set_id}/{rule_id}", "cluster:admin/synonym_rules/put", "clusterWithBody"],
  ["synonyms.delete_synonym_rule", "DELETE /_synonyms/{set_id}/{rule_id}", "cluster:admin/synonym_rules/delete", "cluster"],

  // Security: users, roles and caches
  ["security.get_user", "GET /_security/user[/{username}]", "cluster:admin/xpack/security/user/get", "cluster"],
  ["security.query_user", "GET|POST /_security/_query/user", "cluster:admin/xpack/security/user/query", "clusterWithBody"],
  ["security.put_user", "PUT|POST /_security/user/{username}", "cluster:admin/xpack/security/user/put", "clusterWithBody"],
  ["security.delete_user", "DELETE /_security/user/{username}", "cluster:admin/xpack/security/user/delete", "cluster"],
  ["security.enable_user", "PUT|POST /_security/user/{username}/_enable", "cluster:admin/xpack/security/user/set_enabled", "cluster"],
  ["security.disable_user", "PUT|POST /_security/user/{username}/_disable", "cluster:admin/xpack/security/user/set_enabled", "cluster"],
  ["security.get_role", "GET /_security/role[/{name}]", "cluster:admin/xpack/security/role/get", "cluster"],
  ["security.query_role", "GET|POST /_security/_query/role", "cluster:admin/xpack/security/role/query", "clusterWithBody"],
  ["security.put_role", "PUT|POST /_security/role/{name}", "cluster:admin/xpack/security/role/put", "clusterWithBody"],
  ["security.delete_role", "DELETE /_security/role/{name}", "cluster:admin/xpack/security/role/delete", "cluster"],
  ["security.bulk_put_role", "POST /_security/role", "cluster:admin/xpack/security/role/bulk_put", "clusterWithBody"],
  ["security.bulk_delete_role", "DELETE /_security/role", "cluster:admin/xpack/security/role/bulk_delete", "clusterWithBody"],
  ["security.get_role_mapping", "GET /_security/role_mapping[/{name}]", "cluster:admin/xpack/security/role_mapping/get", "cluster"],
  ["security.put_role_mapping", "PUT|POST /_security/role_mapping/{name}", "cluster:admin/xpack/security/role_mapping/put", "clusterWithBody"],
  ["security.delete_role_mapping", "DELETE /_security/role_mapping/{name}", "cluster:admin/xpack/security/role_mapping/delete", "cluster"],
  ["security.get_builtin_privileges", "GET /_security/privilege/_builtin", "cluster:admin/xpack/security/privilege/builtin/get", "cluster"],
  ["security.get_service_accounts", "GET /_security/service[/{namespace}][/{service}]", "cluster:admin/xpack/security/service_account/get", "cluster"],
  ["security.get_service_credentials", "GET /_security/service/{namespace}/{service}/credential", "cluster:admin/xpack/security/service_account/credential/get", "cluster"],
  ["security.create_service_token", "PUT|POST /_security/service/{namespace}/{service}/credential/token/{name}", "cluster:admin/xpack/security/service_account/token/create", "cluster"],
  ["security.create_service_token", "POST /_security/service/{namespace}/{service}/credential/token", "cluster:admin/xpack/security/service_account/token/create", "cluster"],
  ["security.delete_service_token", "DELETE /_security/service/{namespace}/{service}/credential/token/{name}", "cluster:admin/xpack/security/service_account/token/delete", "cluster"],
  ["security.clear_api_key_cache", "POST /_security/api_key/{ids}/_clear_cache", "cluster:admin/xpack/security/cache/clear", "cluster"],
  ["security.clear_cached_privileges", "POST /_security/privilege/{application}/_clear_cache", "cluster:admin/xpack/security/cache/clear", "cluster"],
  ["security.clear_cached_service_tokens", "POST /_security/service/{namespace}/{service}/credential/token/{name}/_clear_cache", "cluster:admin/xpack/security/cache/clear", "cluster"],
  ["security.clear_cached_realms", "POST /_security/realm/{realms}/_clear_cache", "cluster:admin/xpack/security/realm/cache/clear", "cluster"],
  ["security.clear_cached_roles", "POST /_security/role/{name}/_clear_cache", "cluster:admin/xpack/security/roles/cache/clear", "cluster"],
  ["security.get_settings", "GET /_security/settings", "cluster:admin/xpack/security/settings/get", "cluster"],
  ["security.update_settings", "PUT /_security/settings", "cluster:admin/xpack/security/settings/update", "clusterWithBody"],
  ["security.get_stats", "GET /_security/stats", "cluster:monitor/xpack/security/stats", "cluster"],
  ["security.get_user_profile", "GET /_security/profile/{uid}", "cluster:admin/xpack/security/profile/get", "cluster"],
  ["security.suggest_user_profiles", "GET|POST /_security/profile/_suggest", "cluster:admin/xpack/security/profile/suggest", "clusterWithBody"],
  ["security.has_privileges_user_profile", "GET|POST /_security/profile/_has_privileges", "cluster:admin/xpack/security/profile/has_privileges", "clusterWithBody"],
  ["security.enable_user_profile", "PUT|POST /_security/profile/{uid}/_enable", "cluster:admin/xpack/security/profile/set_enabled", "cluster"],
  ["security.disable_user_profile", "PUT|POST /_security/profile/{uid}/_disable", "cluster:admin/xpack/security/profile/set_enabled", "cluster"],
  ["security.saml_service_provider_metadata", "GET /_security/saml/metadata/{realm_name}", "cluster:monitor/xpack/security/saml/metadata", "cluster"],

  // Security: what the server allows by who asks, or by what the request names
  ["security.get_privileges", "GET /_security/privilege[/{application}][/{name}]", "cluster:admin/xpack/security/privilege/get", "forAdministrators"],
  ["security.put_privileges", "PUT|POST /_security/privilege", "cluster:admin/xpack/security/privilege/put", "forAdministrators"],
  ["security.delete_privileges", "DELETE /_security/privilege/{application}/{name}", "cluster:admin/xpack/security/privilege/delete", "forAdministrators"],
  ["security.change_password", "PUT|POST /_security/user[/{username}]/_password", "cluster:admin/xpack/security/user/change_password", "forAdministrators"],
  ["security.update_user_profile_data", "PUT|POST /_security/profile/{uid}/_data", "cluster:admin/xpack/security/profile/put/data", "forAdministrators"],
  ["security.get_api_key", "GET /_security/api_key", "cluster:admin/xpack/security/api_key/get", "forAdministrators"],
  ["security.query_api_keys", "GET|POST /_security/_query/api_key", "cluster:admin/xpack/security/api_key/query", "forAdministrators"],
  ["security.create_api_key", "PUT|POST /_security/api_key", "cluster:admin/xpack/security/api_key/create", "forAdministrators"],
  ["security.update_api_key", "PUT /_security/api_key/{name}", "cluster:admin/xpack/security/api_key/update", "forAdministrators"],
  ["security.bulk_update_api_keys", "POST /_security/api_key/_bulk_update", "cluster:admin/xpack/security/api_key/bulk_update", "forAdministrators"],
  ["security.clone_api_key", "PUT|POST /_security/api_key/clone", "cluster:admin/xpack/security/api_key/clone", "forAdministrators"],
  ["security.grant_api_key", "POST /_security/api_key/grant", "cluster:admin/xpack/security/api_key/grant", "forAdministrators"],
  ["security.invalidate_api_key", "DELETE /_security/api_key", "cluster:admin/xpack/security/api_key/invalidate", "forAdministrators"],
  ["security.create_cross_cluster_api_key", "POST /_security/cross_cluster/api_key", "cluster:admin/xpack/security/cross_cluster/api_key/create", "forAdministrators"],
  ["security.update_cross_cluster_api_key", "PUT /_security/cross_cluster/api_key/{name}", "cluster:admin/xpack/security/cross_cluster/api_key/update", "forAdministrators"],

  // Security: logins and tokens
  ["security.activate_user_profile", "POST /_security/profile/_activate", "cluster:admin/xpack/security/profile/activate", "forAdministrators"],
  ["security.delegate_pki", "POST /_security/delegate_pki", "cluster:admin/xpack/security/delegate_pki", "forAdministrators"],
  ["security.enroll_kibana", "GET /_security/enroll/kibana", "cluster:admin/xpack/security/enroll/kibana", "forAdministrators"],
  ["security.enroll_node", "GET /_security/enroll/node", "cluster:admin/xpack/security/enroll/node", "forAdministrators"],
  ["security.get_token", "POST /_security/oauth2/token", "cluster:admin/xpack/security/token/create", "forAdministrators"],
  ["security.invalidate_token", "DELETE /_security/oauth2/token", "cluster:admin/xpack/security/token/invalidate", "forAdministrators"],
  ["security.oidc_authenticate", "POST /_security/oidc/authenticate", "cluster:admin/xpack/security/oidc/authenticate", "forAdministrators"],
  ["security.oidc_logout", "POST /_security/oidc/logout", "cluster:admin/xpack/security/oidc/logout", "forAdministrators"],
  ["security.oidc_prepare_authentication", "POST /_security/oidc/prepare", "cluster:admin/xpack/security/oidc/prepare", "forAdministrators"],
  ["security.saml_authenticate", "POST /_security/saml/authenticate", "cluster:admin/xpack/security/saml/authenticate", "forAdministrators"],
  ["security.saml_complete_logout", "POST /_security/saml/complete_logout", "cluster:admin/xpack/security/saml/complete_logout", "forAdministrators"],
  ["security.saml_invalidate", "POST /_security/saml/invalidate", "cluster:admin/xpack/security/saml/invalidate", "forAdministrators"],
  ["security.saml_logout", "POST /_security/saml/logout", "cluster:admin/xpack/security/saml/logout", "forAdministrators"],
  ["security.saml_prepare_authentication", "POST /_security/saml/prepare", "cluster:admin/xpack/security/saml/prepare", "forAdministrators"],

  // Without an index, analyzing is a cluster action
  ["indices.analyze", "GET|POST /_analyze", "cluster:admin/analyze", "clusterWithBody"],

  // Security: questions about the caller, which the guard answers from the policy
  ["security.authenticate", "GET /_security/_authenticate", "", "aboutCaller"],
  ["security.has_privileges", "GET|POST /_security/user[/{name}]/_has_privileges", "", "aboutCaller"],
];

/** Search Guard runs in Elasticsearch, and checks the same actions for these. */
// biome-ignore format: one route a line
export const ELASTICSEARCH_AND_SEARCH_GUARD: readonly Row[] = [
  // Cat
  ["cat.allocation", "GET /_cat/allocation[/{node_id}]", "cluster:monitor/state", "cluster", { also: ["cluster:monitor/nodes/stats", "cluster:monitor/allocation/stats"] }],
  ["cat.circuit_breaker", "GET /_cat/circuit_breaker[/{circuit_breaker_patterns}]", "cluster:monitor/nodes/stats", "cluster"],
  ["cat.component_templates", "GET /_cat/component_templates[/{name}]", "cluster:monitor/state", "cluster"],
  ["cat.shards", "GET /_cat/shards[/{index}]", "indices:monitor/stats", "manageIndices", { also: ["cluster:monitor/state"], wildcards: "all" }],
  ["cat.templates", "GET /_cat/templates[/{name}]", "indices:admin/template/get", "cluster", { also: ["indices:admin/index_template/get"] }],

  // The license, which Logstash and Beats ask for before they send anything
  ["license.get", "GET /_license", "cluster:monitor/xpack/license/get", "cluster"],
  ["license.post", "PUT|POST /_license", "cluster:admin/xpack/license/put", "clusterWithBody"],
  ["license.delete", "DELETE /_license", "cluster:admin/xpack/license/delete", "cluster"],
  ["license.get_basic_status", "GET /_license/basic_status", "cluster:admin/xpack/license/basic_status", "cluster"],
  ["license.get_trial_status", "GET /_license/trial_status", "cluster:admin/xpack/license/trial_status", "cluster"],
  ["license.post_start_basic", "POST /_license/start_basic", "cluster:admin/xpack/license/start_basic", "cluster"],
  ["license.post_start_trial", "POST /_license/start_trial", "cluster:admin/xpack/license/start_trial", "cluster"],
  ["xpack.info", "GET /_xpack", "cluster:monitor/xpack/info", "cluster"],
  ["xpack.usage", "GET /_xpack/usage", "cluster:monitor/xpack/usage", "cluster"],
];

// What a request needs for the server to get as far as checking it. Most then fail, since nothing has these names.

import { PASSWORD } from "./http.js";

/** These would change the test server, so only a user with no role sends them. */
export const HARMFUL =
  /^(license\.(delete|post.*)|features\.reset.*|cluster\.(post_voting|put_decommission|put_weighted).*|indices\.(add_block|put_template)|snapshot\.create_repository|security\.(put_|update_settings|bulk_put).*|synonyms\.put.*|put_script|ingest\.put_pipeline)$/;

/** The server refuses these before it checks an action, for want of enrollment, or of a real key, snapshot or point in time. */
export const NOT_REACHED = {
  elasticsearch: /^(security\.(enroll_.*|delegate_pki)|license\.post)$/,
  opensearch: /^(snapshot\.restore|cat\.pit_segments)$/,
};

const VALUES = { index: "scratch-1", block: "write", task_id: "none:1", metric: "_all", index_metric: "docs" };

export function sampleValue(api, part) {
  if (api === "cluster.info") return "_all";
  if (api === "nodes.stats" && part === "metric") return "indices";
  if (api === "health_report") return "disk";
  return VALUES[part] ?? (part === "node_id" ? "_local" : "absent");
}

const body = (value) => ({ body: value });
const TEMPLATE = body({ index_patterns: ["absent-*"] });
const GRANT = { grant_type: "password", username: "absent", password: PASSWORD };

export const SAMPLES = {
  "cluster.post_voting_config_exclusions": { query: "?node_names=absent" },
  "cluster.put_weighted_routing": body({ weights: { a: "1" }, _version: -1 }),
  "cluster.delete_weighted_routing": body({ _version: -1 }),
  "indices.analyze": body({ text: "a" }),
  "indices.disk_usage": { query: "?run_expensive_tasks=true" },
  "indices.put_template": TEMPLATE,
  "indices.simulate_index_template": TEMPLATE,
  "indices.simulate_template": TEMPLATE,
  "indices.split": body({ settings: { "index.number_of_shards": 2 } }),
  "ingest.simulate": body({ docs: [{ _source: {} }] }),
  mtermvectors: body({ ids: ["1"] }),
  put_script: body({ script: { lang: "painless", source: "1" } }),
  "remote_store.restore": body({ indices: ["absent"] }),
  "search_pipeline.put": body({}),
  "simulate.ingest": body({ docs: [{ _source: {} }] }),
  "snapshot.clone": body({ indices: "absent" }),
  "snapshot.create_repository": body({ type: "fs" }),
  "synonyms.put_synonym": body({ synonyms_set: [] }),
  "synonyms.put_synonym_rule": body({ synonyms: "a, b" }),
  terms_enum: body({ field: "region" }),

  "security.activate_user_profile": body(GRANT),
  "security.bulk_delete_role": body({ names: ["absent"] }),
  "security.bulk_put_role": body({ roles: { absent: {} } }),
  "security.bulk_update_api_keys": body({ ids: ["absent"] }),
  "security.change_password": body({ password: PASSWORD }),
  "security.clone_api_key": body({ api_key: btoa("absent:absent"), name: "absent" }),
  "security.create_api_key": body({ name: "absent" }),
  "security.create_cross_cluster_api_key": body({ name: "absent", access: { search: [{ names: ["absent"] }] } }),
  "security.get_token": body({ grant_type: "client_credentials" }),
  "security.grant_api_key": body({ ...GRANT, api_key: { name: "absent" } }),
  "security.has_privileges_user_profile": body({ uids: ["absent"], privileges: { cluster: ["monitor"] } }),
  "security.invalidate_api_key": body({ ids: ["absent"] }),
  "security.invalidate_token": body({ username: "absent" }),
  "security.oidc_authenticate": body({ redirect_uri: "absent", state: "a", nonce: "a" }),
  "security.oidc_logout": body({ token: "absent" }),
  "security.oidc_prepare_authentication": body({ realm: "absent" }),
  "security.put_privileges": body({ absent: { read: { actions: ["data:read/*"] } } }),
  "security.put_role_mapping": body({ enabled: true, roles: ["absent"], rules: { field: { username: "absent" } } }),
  "security.put_user": body({ password: PASSWORD, roles: [] }),
  "security.saml_authenticate": body({ content: "", ids: [] }),
  "security.saml_complete_logout": body({ realm: "absent", ids: [], content: "a" }),
  "security.saml_invalidate": body({ realm: "absent", query_string: "a" }),
  "security.saml_logout": body({ token: "absent" }),
  "security.saml_prepare_authentication": body({ realm: "absent" }),
  "security.update_cross_cluster_api_key": body({ metadata: {} }),
  "security.update_settings": body({ security: { "index.auto_expand_replicas": "0-1" } }),
  "security.update_user_profile_data": body({ data: { absent: {} } }),
};

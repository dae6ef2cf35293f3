// Routes with fixed actions that Elasticsearch 9.5.3 and OpenSearch 3.4.0 have in common.

import type { Row } from "../route.js";

// biome-ignore format: one route a line
export const SHARED: readonly Row[] = [
  // Cat
  ["cat.help", "GET /_cat", "", "cluster"],
  ["cat.fielddata", "GET /_cat/fielddata[/{fields}]", "cluster:monitor/nodes/stats", "cluster"],
  ["cat.master", "GET /_cat/master", "cluster:monitor/state", "cluster"],
  ["cat.nodeattrs", "GET /_cat/nodeattrs", "cluster:monitor/state", "cluster", { also: ["cluster:monitor/nodes/info"] }],
  ["cat.pending_tasks", "GET /_cat/pending_tasks", "cluster:monitor/task", "cluster"],
  ["cat.plugins", "GET /_cat/plugins", "cluster:monitor/state", "cluster", { also: ["cluster:monitor/nodes/info"] }],
  ["cat.recovery", "GET /_cat/recovery[/{index}]", "indices:monitor/recovery", "manageIndices", { wildcards: "open,closed" }],
  ["cat.repositories", "GET /_cat/repositories", "cluster:admin/repository/get", "cluster"],
  ["cat.segments", "GET /_cat/segments[/{index}]", "indices:monitor/segments", "describeIndices", { also: ["cluster:monitor/state"] }],
  ["cat.snapshots", "GET /_cat/snapshots[/{repository}]", "cluster:admin/snapshot/get", "cluster"],
  ["cat.tasks", "GET /_cat/tasks", "cluster:monitor/tasks/lists", "cluster"],
  ["cat.thread_pool", "GET /_cat/thread_pool[/{thread_pool_patterns}]", "cluster:monitor/state", "cluster", { also: ["cluster:monitor/nodes/info", "cluster:monitor/nodes/stats"] }],

  // The cluster and its nodes
  ["cluster.allocation_explain", "GET|POST /_cluster/allocation/explain", "cluster:monitor/allocation/explain", "clusterWithBody"],
  ["cluster.post_voting_config_exclusions", "POST /_cluster/voting_config_exclusions", "cluster:admin/voting_config/add_exclusions", "cluster"],
  ["cluster.delete_voting_config_exclusions", "DELETE /_cluster/voting_config_exclusions", "cluster:admin/voting_config/clear_exclusions", "cluster"],
  ["cluster.remote_info", "GET /_remote/info", "cluster:monitor/remote/info", "cluster"],
  ["cluster.reroute", "POST /_cluster/reroute", "cluster:admin/reroute", "clusterWithBody"],
  ["cluster.state", "GET /_cluster/state[/{metric}][/{name}]", "cluster:monitor/state", "cluster"],
  ["cluster.stats", "GET /_cluster/stats/nodes/{node_id}", "cluster:monitor/stats", "cluster"],
  ["cluster.stats", "GET /_cluster/stats", "cluster:monitor/stats", "cluster"],
  ["dangling_indices.list_dangling_indices", "GET /_dangling", "cluster:admin/indices/dangling/list", "cluster"],
  ["dangling_indices.import_dangling_index", "POST /_dangling/{index_uuid}", "cluster:admin/indices/dangling/import", "cluster", { also: ["cluster:admin/indices/dangling/find"] }],
  ["dangling_indices.delete_dangling_index", "DELETE /_dangling/{index_uuid}", "cluster:admin/indices/dangling/delete", "cluster", { also: ["cluster:admin/indices/dangling/list"] }],
  ["nodes.info", "GET /_nodes[/{node_id}][/{metric}]", "cluster:monitor/nodes/info", "cluster"],
  ["nodes.stats", "GET /_nodes[/{node_id}]/stats[/{metric}][/{index_metric}]", "cluster:monitor/nodes/stats", "cluster"],
  ["nodes.hot_threads", "GET /_nodes[/{node_id}]/hot_threads", "cluster:monitor/nodes/hot_threads", "cluster"],
  ["nodes.usage", "GET /_nodes[/{node_id}]/usage[/{metric}]", "cluster:monitor/nodes/usage", "cluster"],
  ["nodes.reload_secure_settings", "POST /_nodes[/{node_id}]/reload_secure_settings", "cluster:admin/nodes/reload_secure_settings", "clusterWithBody"],
  ["tasks.cancel", "POST /_tasks[/{task_id}]/_cancel", "cluster:admin/tasks/cancel", "cluster"],

  // Scripts, templates and pipelines
  ["get_script", "GET /_scripts/{name}", "cluster:admin/script/get", "cluster"],
  ["put_script", "PUT|POST /_scripts/{name}[/{context}]", "cluster:admin/script/put", "clusterWithBody"],
  ["delete_script", "DELETE /_scripts/{name}", "cluster:admin/script/delete", "cluster"],
  ["get_script_context", "GET /_script_context", "cluster:admin/script_context/get", "cluster"],
  ["get_script_languages", "GET /_script_language", "cluster:admin/script_language/get", "cluster"],
  ["cluster.exists_component_template", "HEAD /_component_template/{name}", "cluster:admin/component_template/get", "cluster"],
  ["indices.exists_template", "HEAD /_template/{name}", "indices:admin/template/get", "cluster"],
  ["indices.put_template", "PUT|POST /_template/{name}", "indices:admin/template/put", "configureCluster"],
  ["indices.delete_template", "DELETE /_template/{name}", "indices:admin/template/delete", "cluster"],
  ["indices.simulate_index_template", "POST /_index_template/_simulate_index/{name}", "indices:admin/index_template/simulate_index", "configureCluster"],
  ["indices.simulate_template", "POST /_index_template/_simulate[/{name}]", "indices:admin/index_template/simulate", "configureCluster"],
  ["ingest.put_pipeline", "PUT /_ingest/pipeline/{name}", "cluster:admin/ingest/pipeline/put", "definePipeline"],
  ["ingest.simulate", "GET|POST /_ingest/pipeline[/{name}]/_simulate", "cluster:admin/ingest/pipeline/simulate", "definePipeline"],

  // Snapshots
  ["snapshot.get_repository", "GET /_snapshot[/{repository}]", "cluster:admin/repository/get", "cluster"],
  ["snapshot.create_repository", "PUT|POST /_snapshot/{repository}", "cluster:admin/repository/put", "clusterWithBody"],
  ["snapshot.delete_repository", "DELETE /_snapshot/{repository}", "cluster:admin/repository/delete", "cluster"],
  ["snapshot.verify_repository", "POST /_snapshot/{repository}/_verify", "cluster:admin/repository/verify", "cluster"],
  ["snapshot.cleanup_repository", "POST /_snapshot/{repository}/_cleanup", "cluster:admin/repository/_cleanup", "cluster"],
  ["snapshot.get", "GET /_snapshot/{repository}/{snapshot}", "cluster:admin/snapshot/get", "cluster"],
  ["snapshot.status", "GET /_snapshot[/{repository}][/{snapshot}]/_status", "cluster:admin/snapshot/status", "cluster"],
  ["snapshot.create", "PUT|POST /_snapshot/{repository}/{snapshot}", "cluster:admin/snapshot/create", "clusterWithBody"],
  ["snapshot.clone", "PUT /_snapshot/{repository}/{snapshot}/_clone/{target_snapshot}", "cluster:admin/snapshot/clone", "clusterWithBody"],
  ["snapshot.delete", "DELETE /_snapshot/{repository}/{snapshot}", "cluster:admin/snapshot/delete", "cluster"],

  // Indices
  ["indices.add_block", "PUT /{index}/_block/{block}", "indices:admin/block/add", "namedIndices"],
  ["indices.shard_stores", "GET [/{index}]/_shard_stores", "indices:monitor/shard_stores", "manageIndices"],
  ["indices.clone", "PUT|POST /{index}/_clone/{target}", "indices:admin/resize", "forAdministrators"],
  ["indices.shrink", "PUT|POST /{index}/_shrink/{target}", "indices:admin/resize", "forAdministrators"],
  ["indices.split", "PUT|POST /{index}/_split/{target}", "indices:admin/resize", "forAdministrators"],
  ["search_shards", "GET|POST [/{index}]/_search_shards", "indices:admin/shards/search_shards", "searchShards", { isLenient: true }],
  ["mtermvectors", "GET|POST [/{index}]/_mtermvectors", "indices:data/read/mtv", "forAdministrators"],
  ["indices.analyze", "GET|POST /{index}/_analyze", "indices:admin/analyze", "readIndices"],
];

/** The test distributions lack most of these modules, so the actions are from the vendors' sources. */
// biome-ignore format: one route a line
export const SHARED_MODULES: readonly Row[] = [
  ["delete_by_query_rethrottle", "POST /_delete_by_query/{task_id}/_rethrottle", "cluster:admin/reindex/rethrottle", "cluster"],
  ["update_by_query_rethrottle", "POST /_update_by_query/{task_id}/_rethrottle", "cluster:admin/reindex/rethrottle", "cluster"],
  ["reindex_rethrottle", "POST /_reindex/{task_id}/_rethrottle", "cluster:admin/reindex/rethrottle", "cluster"],
  ["ingest.processor_grok", "GET /_ingest/processor/grok", "cluster:admin/ingest/processor/grok/get", "cluster"],
  ["scripts_painless_execute", "GET|POST /_scripts/painless/_execute", "cluster:admin/scripts/painless/execute", "forAdministrators"],
  ["search_template", "GET|POST [/{index}]/_search/template", "indices:data/read/search/template", "forAdministrators"],
  ["msearch_template", "GET|POST [/{index}]/_msearch/template", "indices:data/read/msearch/template", "forAdministrators"],
  ["rank_eval", "GET|POST [/{index}]/_rank_eval", "indices:data/read/rank_eval", "forAdministrators"],
  ["indices.modify_data_stream", "POST /_data_stream/_modify", "indices:admin/data_stream/modify", "forAdministrators"],

  // An older spelling, which would otherwise be taken for the name of a node
  ["nodes.hot_threads", "GET /_nodes[/{node_id}]/hotthreads", "cluster:monitor/nodes/hot_threads", "cluster"],
];

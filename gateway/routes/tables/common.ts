// The routes that applications use most. Many have a reader of their own, because their checks depend on the body.
// `npm run test:clusters` compares the gateway's answers for them with those of both servers.

import type { Row } from "../route.js";

const ALL = { wildcards: "all" };
const OPEN_OR_CLOSED = { wildcards: "open,closed" };
const ELASTICSEARCH = { dialects: ["elasticsearch"] } as const;
const OPENSEARCH = { dialects: ["opensearch"] } as const;
const NOT_ELASTICSEARCH = { dialects: ["opensearch", "search-guard-6", "search-guard-7"] } as const;

// biome-ignore format: one route a line
export const COMMON: readonly Row[] = [
  // Documents
  ["get", "GET /{index}/_doc/{id}", "indices:data/read/get", "getDocument"],
  ["exists", "HEAD /{index}/_doc/{id}", "indices:data/read/get", "getDocument"],
  ["get_source", "GET /{index}/_source/{id}", "indices:data/read/get", "getDocument"],
  ["exists_source", "HEAD /{index}/_source/{id}", "indices:data/read/get", "getDocument"],
  ["termvectors", "GET|POST /{index}/_termvectors/{id}", "indices:data/read/tv", "getDocument"],
  ["explain", "GET|POST /{index}/_explain/{id}", "indices:data/read/explain", "explainDocument"],
  ["index", "PUT|POST /{index}/_doc/{id}", "indices:data/write/index", "indexDocument"],
  ["index", "POST /{index}/_doc", "indices:data/write/index", "indexDocument"],
  ["create", "PUT|POST /{index}/_create/{id}", "indices:data/write/index", "createDocument"],
  ["update", "POST /{index}/_update/{id}", "indices:data/write/update", "updateDocument"],
  ["delete", "DELETE /{index}/_doc/{id}", "indices:data/write/delete", "deleteDocument"],

  // Batches
  ["bulk", "POST|PUT [/{index}]/_bulk", "indices:data/write/bulk", "bulk"],
  ["mget", "GET|POST [/{index}]/_mget", "indices:data/read/mget", "multiGet"],
  ["msearch", "GET|POST [/{index}]/_msearch", "indices:data/read/msearch", "multiSearch"],
  ["delete_by_query", "POST /{index}/_delete_by_query", "indices:data/write/delete/byquery", "deleteByQuery"],
  ["update_by_query", "POST /{index}/_update_by_query", "indices:data/write/update/byquery", "updateByQuery"],
  ["reindex", "POST /_reindex", "indices:data/write/reindex", "reindex"],

  // Search
  ["search", "GET|POST [/{index}]/_search", "indices:data/read/search", "search"],
  ["count", "GET|POST [/{index}]/_count", "indices:data/read/search", "search"],
  ["field_caps", "GET|POST [/{index}]/_field_caps", "indices:data/read/field_caps", "queryIndices"],
  ["indices.validate_query", "GET|POST [/{index}]/_validate/query", "indices:admin/validate/query", "queryIndices"],
  ["scroll", "GET|POST /_search/scroll[/{scroll_id}]", "indices:data/read/scroll", "scroll"],
  ["clear_scroll", "DELETE /_search/scroll[/{scroll_id}]", "indices:data/read/scroll/clear", "clearScroll"],
  ["open_point_in_time", "POST /{index}/_pit", "indices:data/read/open_point_in_time", "openPointInTime", ELASTICSEARCH],
  ["close_point_in_time", "DELETE /_pit", "indices:data/read/close_point_in_time", "closePointInTime", ELASTICSEARCH],
  ["create_pit", "POST /{index}/_search/point_in_time", "indices:data/read/point_in_time/create", "openPointInTime", OPENSEARCH],
  ["delete_pit", "DELETE /_search/point_in_time", "indices:data/read/point_in_time/delete", "deletePointsInTime", OPENSEARCH],

  // Indices
  ["indices.create", "PUT /{index}", "indices:admin/create", "createIndex"],
  ["indices.get", "GET /{index}", "indices:admin/get", "describeIndices"],
  ["indices.exists", "HEAD /{index}", "indices:admin/get", "manageIndices"],
  ["indices.delete", "DELETE /{index}", "indices:admin/delete", "namedIndices"],
  ["indices.open", "POST /{index}/_open", "indices:admin/open", "namedIndices"],
  ["indices.close", "POST /{index}/_close", "indices:admin/close", "namedIndices"],
  ["indices.refresh", "GET|POST [/{index}]/_refresh", "indices:admin/refresh", "manageShards"],
  ["indices.flush", "GET|POST [/{index}]/_flush", "indices:admin/flush", "manageShards"],
  ["indices.forcemerge", "POST [/{index}]/_forcemerge", "indices:admin/forcemerge", "manageIndices"],
  ["indices.clear_cache", "POST [/{index}]/_cache/clear", "indices:admin/cache/clear", "manageIndices"],
  ["indices.stats", "GET [/{index}]/_stats[/{metric}]", "indices:monitor/stats", "manageIndices"],
  ["indices.segments", "GET [/{index}]/_segments", "indices:monitor/segments", "manageIndices"],
  ["indices.recovery", "GET [/{index}]/_recovery", "indices:monitor/recovery", "manageIndices", OPEN_OR_CLOSED],
  ["indices.resolve_index", "GET /_resolve/index/{index}", "indices:admin/resolve/index", "resolveNames"],
  ["indices.rollover", "POST /{index}/_rollover[/{new_index}]", "indices:admin/rollover", "rollover"],

  // Mappings and settings
  ["indices.get_mapping", "GET [/{index}]/_mapping", "indices:admin/mappings/get", "describeIndices"],
  ["indices.get_field_mapping", "GET [/{index}]/_mapping/field/{fields}", "indices:admin/mappings/fields/get", "describeFields"],
  ["indices.put_mapping", "PUT|POST /{index}/_mapping", "indices:admin/mapping/put", "configureIndices"],
  ["indices.get_settings", "GET [/{index}]/_settings[/{name}]", "indices:monitor/settings/get", "manageIndices"],
  ["indices.put_settings", "PUT [/{index}]/_settings", "indices:admin/settings/update", "configureIndices", OPEN_OR_CLOSED],

  // Aliases
  ["indices.get_alias", "GET [/{index}]/_alias[/{name}]", "indices:admin/aliases/get", "getAliases", ALL],
  ["indices.exists_alias", "HEAD [/{index}]/_alias/{name}", "indices:admin/aliases/get", "getAliases", ALL],
  ["indices.put_alias", "PUT|POST /{index}/_alias/{name}", "indices:admin/aliases", "putAlias"],
  ["indices.put_alias", "PUT|POST /{index}/_aliases/{name}", "indices:admin/aliases", "putAlias"],
  ["indices.delete_alias", "DELETE /{index}/_alias/{name}", "indices:admin/aliases", "deleteAlias"],
  ["indices.delete_alias", "DELETE /{index}/_aliases/{name}", "indices:admin/aliases", "deleteAlias"],
  ["indices.update_aliases", "POST /_aliases", "indices:admin/aliases", "updateAliases"],

  // Data streams
  ["indices.create_data_stream", "PUT /_data_stream/{index}", "indices:admin/data_stream/create", "namedIndices"],
  ["indices.delete_data_stream", "DELETE /_data_stream/{index}", "indices:admin/data_stream/delete", "namedIndices"],
  ["indices.get_data_stream", "GET /_data_stream[/{index}]", "indices:admin/data_stream/get", "describeDataStreams"],
  ["indices.data_streams_stats", "GET /_data_stream[/{index}]/_stats", "indices:monitor/data_stream/stats", "describeDataStreams"],

  // Templates and pipelines
  ["indices.get_index_template", "GET /_index_template[/{name}]", "indices:admin/index_template/get", "cluster"],
  ["indices.exists_index_template", "HEAD /_index_template/{name}", "indices:admin/index_template/get", "cluster"],
  ["indices.put_index_template", "PUT|POST /_index_template/{name}", "indices:admin/index_template/put", "configureCluster"],
  ["indices.delete_index_template", "DELETE /_index_template/{name}", "indices:admin/index_template/delete", "cluster"],
  ["cluster.get_component_template", "GET /_component_template[/{name}]", "cluster:admin/component_template/get", "cluster"],
  ["cluster.put_component_template", "PUT|POST /_component_template/{name}", "cluster:admin/component_template/put", "configureCluster"],
  ["cluster.delete_component_template", "DELETE /_component_template/{name}", "cluster:admin/component_template/delete", "cluster"],
  ["indices.get_template", "GET /_template[/{name}]", "indices:admin/template/get", "cluster"],
  ["ingest.get_pipeline", "GET /_ingest/pipeline[/{name}]", "cluster:admin/ingest/pipeline/get", "cluster"],
  ["ingest.delete_pipeline", "DELETE /_ingest/pipeline/{name}", "cluster:admin/ingest/pipeline/delete", "cluster"],

  // The cluster
  ["info", "GET /", "cluster:monitor/main", "cluster"],
  ["ping", "HEAD /", "cluster:monitor/main", "cluster"],
  ["cluster.health", "GET /_cluster/health[/{name}]", "cluster:monitor/health", "cluster"],
  ["cluster.pending_tasks", "GET /_cluster/pending_tasks", "cluster:monitor/task", "cluster"],
  ["cluster.get_settings", "GET /_cluster/settings", "cluster:monitor/settings", "cluster", ELASTICSEARCH],
  ["cluster.get_settings", "GET /_cluster/settings", "cluster:monitor/state", "cluster", NOT_ELASTICSEARCH],
  ["cluster.put_settings", "PUT /_cluster/settings", "cluster:admin/settings/update", "configureCluster"],
  ["tasks.list", "GET /_tasks", "cluster:monitor/tasks/lists", "cluster"],
  ["tasks.get", "GET /_tasks/{task_id}", "cluster:monitor/task/get", "cluster"],

  // Cat
  ["cat.health", "GET /_cat/health", "cluster:monitor/health", "cluster"],
  ["cat.nodes", "GET /_cat/nodes", "cluster:monitor/state", "cluster", { also: ["cluster:monitor/nodes/info", "cluster:monitor/nodes/stats"] }],
  ["cat.count", "GET /_cat/count[/{index}]", "indices:data/read/search", "describeIndices"],
  ["cat.indices", "GET /_cat/indices[/{index}]", "indices:monitor/settings/get", "catIndices", OPEN_OR_CLOSED],
  ["cat.aliases", "GET /_cat/aliases[/{name}]", "indices:admin/aliases/get", "catAliases", ALL],
];

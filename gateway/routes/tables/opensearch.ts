// Routes with fixed actions in OpenSearch 3.4.0, checked against a running server.

import type { Row } from "../route.js";

// biome-ignore format: one route a line
export const OPENSEARCH: readonly Row[] = [
  // Cat and list
  ["cat.allocation", "GET /_cat/allocation[/{node_id}]", "cluster:monitor/state", "cluster", { also: ["cluster:monitor/nodes/stats"] }],
  ["cat.cluster_manager", "GET /_cat/cluster_manager", "cluster:monitor/state", "cluster"],
  ["cat.shards", "GET /_cat/shards[/{index}]", "indices:monitor/stats", "manageIndices", { also: ["cluster:monitor/shards", "cluster:monitor/state"], wildcards: "open,hidden" }],
  ["cat.templates", "GET /_cat/templates[/{name}]", "cluster:monitor/state", "cluster"],
  ["cat.segment_replication", "GET /_cat/segment_replication[/{index}]", "indices:monitor/segment_replication", "manageIndices"],
  ["cat.pit_segments", "GET /_cat/pit_segments", "indices:monitor/point_in_time/segments", "forAdministrators"],
  ["cat.all_pit_segments", "GET /_cat/pit_segments/_all", "indices:monitor/point_in_time/segments", "forAdministrators"],
  ["list.help", "GET /_list", "", "cluster"],
  ["list.indices", "GET /_list/indices[/{index}]", "indices:monitor/settings/get", "catIndices", { wildcards: "open,closed" }],
  ["list.shards", "GET /_list/shards[/{index}]", "indices:monitor/stats", "manageIndices", { also: ["cluster:monitor/shards", "cluster:monitor/state"], wildcards: "open,hidden" }],

  // The cluster
  ["cluster.get_decommission_awareness", "GET /_cluster/decommission/awareness/{awareness_attribute_name}/_status", "cluster:admin/decommission/awareness/get", "cluster"],
  ["cluster.put_decommission_awareness", "PUT /_cluster/decommission/awareness/{awareness_attribute_name}/{awareness_attribute_value}", "cluster:admin/decommission/awareness/put", "cluster"],
  ["cluster.delete_decommission_awareness", "DELETE /_cluster/decommission/awareness", "cluster:admin/decommission/awareness/delete", "cluster"],
  ["cluster.get_weighted_routing", "GET /_cluster/routing/awareness/{attribute}/weights", "cluster:admin/routing/awareness/weights/get", "cluster"],
  ["cluster.put_weighted_routing", "PUT /_cluster/routing/awareness/{attribute}/weights", "cluster:admin/routing/awareness/weights/put", "clusterWithBody"],
  ["cluster.delete_weighted_routing", "DELETE /_cluster/routing/awareness/weights", "cluster:admin/routing/awareness/weights/delete", "clusterWithBody"],
  ["remote_store.restore", "POST /_remotestore/_restore", "cluster:admin/remotestore/restore", "forAdministrators"],
  ["snapshot.restore", "POST /_snapshot/{repository}/{snapshot}/_restore", "cluster:admin/snapshot/restore", "forAdministrators"],
  ["search_pipeline.get", "GET /_search/pipeline[/{name}]", "cluster:admin/search/pipeline/get", "cluster"],
  ["search_pipeline.put", "PUT /_search/pipeline/{name}", "cluster:admin/search/pipeline/put", "forAdministrators"],
  ["search_pipeline.delete", "DELETE /_search/pipeline/{name}", "cluster:admin/search/pipeline/delete", "cluster"],

  // Indices
  ["indices.get_upgrade", "GET [/{index}]/_upgrade", "indices:monitor/upgrade", "manageIndices"],
  ["indices.upgrade", "POST [/{index}]/_upgrade", "indices:admin/upgrade", "manageIndices"],
  ["ingestion.get_state", "GET /{index}/ingestion/_state", "indices:monitor/ingestion/state", "manageIndices", { also: ["cluster:monitor/state"] }],
  ["ingestion.pause", "POST /{index}/ingestion/_pause", "indices:admin/ingestion/pause", "forAdministrators"],
  ["ingestion.resume", "POST /{index}/ingestion/_resume", "indices:admin/ingestion/resume", "forAdministrators"],
  ["get_all_pits", "GET /_search/point_in_time/_all", "indices:data/read/point_in_time/readall", "forAdministrators"],
  ["delete_all_pits", "DELETE /_search/point_in_time/_all", "indices:data/read/point_in_time/delete", "forAdministrators"],

  // Without an index, OpenSearch checks the index action on all indices
  ["indices.analyze", "GET|POST /_analyze", "indices:admin/analyze", "forAdministrators"],

  // Questions about the caller, which the guard answers from the policy
  ["security.authinfo", "GET|POST /_plugins/_security/authinfo", "", "aboutCaller"],
];

// The names that policies and requests are made of. They are few and alike, so that patterns often match, or nearly.

const words = (text: string): string[] => text.trim().split(/\s+/);

export const USERS = words("ann Ann bob svc-7 svc-42 zoë admin ops");
export const CERTIFICATES = ["CN=ann,O=test", "CN=ann, O=test", "CN=svc-7,OU=ops,O=test"];
export const BACKEND_ROLES = [...words("dev Dev ops audit-7 audit-12 cn=hr,dc=test équipe 😀"), "two words"];
export const IPS = words("192.0.2.10 192.0.2.101 203.0.113.5 10.0.0.1 2001:db8::1");
export const HOSTNAMES = words("a.ops.test b.dev.test A.OPS.test gateway");
export const DEPARTMENTS = words("hr sales logs");
export const SITES = words("eu us");

export const INDICES = words(`logs logs-1 logs-2026 logs-eu logs.old hr-eu hr-us sales-eu sales-2026 app app-ann app-bob
  ann bob .kibana .kibana_1 logstash-1 metricbeat-7 .tasks données`);
export const ALIASES = words("all-logs sales recent app-alias");
export const DATA_STREAM = { name: "logs-app", backing_indices: [".ds-logs-app-000001", ".ds-logs-app-000002"] };
export const TYPES = words("doc note _doc");
export const FIELDS = words(`title title.keyword price cost tags customer customer.name customer.card customer.card.last
  customer.name.keyword customers _id _source _index _routing _seq_no`);
export const TENANTS = words("blue green blue-eu hr sales ann");

export const CLUSTER_ACTIONS = words(`cluster:monitor/health cluster:monitor/main cluster:monitor/nodes/info
  cluster:admin/settings/update cluster:admin/snapshot/get cluster:admin/repository/put cluster:admin/ingest/pipeline/put
  indices:admin/template/put indices:admin/template/get indices:data/read/scroll indices:data/read/scroll/clear
  indices:data/read/mget indices:data/read/msearch indices:data/read/mtv indices:data/write/bulk
  indices:data/write/reindex`);
export const INDEX_ACTIONS = words(`indices:data/read/search indices:data/read/get indices:data/read/explain
  indices:data/read/mget[shard] indices:data/read/field_caps indices:data/read/search[phase/query]
  indices:data/write/index indices:data/write/delete indices:data/write/update indices:data/write/bulk[s]
  indices:data/write/delete/byquery indices:admin/create indices:admin/delete indices:admin/get indices:admin/close
  indices:admin/aliases indices:admin/aliases/get indices:admin/mapping/put indices:admin/mappings/get
  indices:admin/mappings/fields/get indices:admin/settings/update indices:admin/refresh indices:admin/auto_create
  indices:admin/mapping/auto_put indices:monitor/stats indices:monitor/settings/get`);

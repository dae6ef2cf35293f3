// Requests that change nothing. Each user sends each of them.

const TODAY = encodeURIComponent("<daily-{now/d}>");

export const EXPRESSIONS = [
  ...["logs-1", "payroll", "orders", "orders-2025", "north", "mixed", "window", "veiled", "events-web", "missing"],
  ...["logs-missing", "logs-hidden", "logs-closed", ".dotted", "logs-1,logs-2", "logs-1,payroll", "orders,logs-2,"],
  ...["*", "_all", "logs-*", "ord*", "orders-*", "nor*", "*-1", "l*s-*", ".*", ".dot*", "events-*", ".ds-*", "none*"],
  ...["win*", "vei*", "logs-*,-logs-old", "logs-*,-logs-o*", "*,-logs-*", "*,-payroll,-mixed", "logs-*,orders"],
  ...["logs-*,payroll", "*,-*", "logs-*,-logs-1,logs-1", "ord*,-orders", "ord*,-orders-2025", "logs-1,-logs-1"],
  ...["logs-*,logs-missing", "logs-*,-logs-missing", "payroll,logs-*,-payroll", "-logs-1", "-logs-1,logs-*"],
  ...["<daily-{now/d}>", "<daily-{now/d{yyyy.MM.dd|UTC}}>,logs-1", "<daily-{now/M{yyyy.MM}}*>", "<logs-{now-1d/d}>"],
];

export const INDEX_OPTIONS = [
  {},
  { ignore_unavailable: true },
  { expand_wildcards: ["open", "hidden"] },
  { expand_wildcards: ["open", "closed", "hidden"], ignore_unavailable: true },
];

const get = (path) => ({ method: "GET", path });
const head = (path) => ({ method: "HEAD", path });
const post = (path, body = undefined) => ({ method: "POST", path, body });
const on = (targets, ...makers) => targets.flatMap((target) => makers.map((make) => make(target)));

const SOME = ["logs-1", "orders", "payroll", "north", "events-web", "logs-*", "ord*", "*", "logs-1,payroll"];
const SINGLE = ["logs-1", "orders-2025", "payroll", "north", TODAY];
const MATCH = { query: { term: { owner: "nobody" } } };
const BY_REGION = {
  size: 0,
  aggs: { regions: { terms: { field: "region" }, aggs: { sum: { sum: { field: "amount" } } } } },
};

const SEARCHES = [
  MATCH,
  BY_REGION,
  { query: { bool: { should: [MATCH.query, { range: { amount: { lt: 15 } } }] } }, sort: [{ amount: "desc" }] },
  { post_filter: MATCH.query, aggs: { a: { filters: { filters: { south: { term: { region: "south" } } } } } } },
  { collapse: { field: "owner", inner_hits: { name: "all", size: 5 } }, sort: ["amount", "_index"] },
  { size: 0, aggs: { all: { global: {}, aggs: BY_REGION.aggs } } },
  { size: 0, aggs: { regions: { terms: { field: "region", min_doc_count: 0 } } } },
  { query: { terms: { region: { index: "payroll", id: "1", path: "region" } } } },
  { query: { more_like_this: { fields: ["region"], like: [{ _index: "payroll", _id: "1" }], min_term_freq: 1 } } },
  { query: { wrapper: { query: btoa('{"terms":{"region":{"index":"payroll","id":"1","path":"region"}}}') } } },
];

const source = (body) => `source=${encodeURIComponent(JSON.stringify(body))}&source_content_type=application/json`;

export const READS = [
  ...on(
    [
      ...SOME,
      "logs-*,-logs-old",
      "nor*",
      "none*",
      "missing",
      TODAY,
      "logs-1%2Cpayroll",
      "%70ayroll",
      "logs-1/../payroll",
    ],
    (index) => get(`/${index}/_search?size=100`),
    (index) => post(`/${index}/_count`, MATCH),
  ),
  ...on(["logs-1", "orders", "logs-1,orders"], ...SEARCHES.map((body) => (index) => post(`/${index}/_search`, body))),
  ...on(
    ["logs-1", "orders"],
    (index) => get(`/${index}/_search?${source(MATCH)}`),
    (index) => get(`/${index}/_search?q=region:south`),
    (index) => ({ ...post(`/${index}/_search`, MATCH), gzip: true }),
    (index) => get(`/${index},payroll/_search?ignore_unavailable=true`),
    (index) => get(`/${index}/_search?ignore_unavailable=false&ignore_unavailable=true`),
    (index) => get(`/_search?index=${index}`),
  ),
  get("/_search?size=100"),
  get("/_count"),
  {
    ...post("/payroll/_search", { size: 0, aggs: { indices: { terms: { field: "_index" } } } }),
    exception: "refuses the listing of indices that OpenSearch answers for everyone",
  },
  get("/logs-*/_count?expand_wildcards=open,hidden"),
  ...on(
    SINGLE,
    (index) => get(`/${index}/_doc/2`),
    (index) => head(`/${index}/_doc/1`),
    (index) => get(`/${index}/_source/1`),
    (index) => head(`/${index}/_source/1`),
    (index) => get(`/${index}/_termvectors/1?fields=region`),
    (index) => post(`/${index}/_explain/1`, MATCH),
    (index) => post(`/${index}/_mget`, { ids: ["1", "2"] }),
  ),
  post("/_mget", { docs: ["logs-1", "payroll", "orders-2025", "north"].map((_index) => ({ _index, _id: "1" })) }),
  post("/_msearch", [{ index: "logs-1" }, MATCH, { index: ["payroll", "logs-2"] }, {}, { index: "ord*" }, BY_REGION]),
  post("/logs-*/_msearch", [{}, {}, { index: "payroll", ignore_unavailable: true }, MATCH]),
  post("/_msearch", [{ index: "payroll" }, {}]),
  ...on(
    SOME,
    (index) => get(`/${index}`),
    (index) => head(`/${index}`),
    (index) => get(`/${index}/_mapping`),
    (index) => get(`/${index}/_mapping/field/region`),
    (index) => get(`/${index}/_settings`),
    (index) => get(`/${index}/_alias`),
    (index) => get(`/${index}/_field_caps?fields=region`),
    (index) => post(`/${index}/_validate/query`, MATCH),
    (index) => get(`/${index}/_stats/docs`),
    (index) => get(`/${index}/_segments`),
    (index) => get(`/${index}/_recovery`),
    (index) => post(`/${index}/_refresh`),
    (index) => get(`/_resolve/index/${index}`),
    (index) => get(`/_cat/indices/${index}?format=json&h=index`),
    (index) => get(`/_cat/count/${index}?format=json&h=count`),
    (index) => get(`/_cat/recovery/${index}?format=json&h=index`),
    (index) => get(`/${index}/_shard_stores?status=all`),
  ),
  ...on(
    ["logs-2", "orders", "scratch-*"],
    (index) => post(`/${index}/_flush`),
    (index) => post(`/${index}/_forcemerge`),
    (index) => post(`/${index}/_cache/clear`),
  ),
  ...on(
    ["orders", "north", "ord*"],
    (name) => get(`/_alias/${name}`),
    (name) => head(`/_alias/${name}`),
    (name) => get(`/logs-2/_alias/${name}`),
    (name) => get(`/_cat/aliases/${name}?format=json&h=alias,index`),
  ),
  ...["/_alias", "/_mapping", "/_settings", "/_stats", "/_cat/aliases?format=json&h=alias,index"].map(get),
  ...["/_cat/indices?format=json&h=index", "/_cat/count?format=json&h=count", "/_cat/health", "/_cat/nodes"].map(get),
  ...["", "/events-web", "/events-*", "/_stats", "/events-web/_stats"].map((rest) => get(`/_data_stream${rest}`)),
  ...["health", "health/logs-1", "state/version", "stats", "pending_tasks", "settings"].map((api) =>
    get(`/_cluster/${api}`),
  ),
  ...["/", "/_nodes", "/_nodes/stats/os", "/_tasks", "/_tasks/none:1", "/_template", "/_component_template"].map(get),
  ...["/_index_template/events", "/_ingest/pipeline", "/_cat/shards", "/_snapshot", "/logs-1/_search_shards"].map(get),
  ...["/_cat/allocation", "/_cat/plugins", "/_cat/templates", "/_nodes/_all/http", "/_scripts/absent"].map(get),
  ...["logs-1", "payroll"].map((index) => post(`/${index}/_analyze`, { text: "a" })),
  ...on(
    ["logs-1", "payroll", "pay*"],
    // Elasticsearch takes these names from the cluster's state, and so lists indices that the user may not monitor.
    (index) => ({ ...get(`/_cat/shards/${index}?format=json&h=index`), mayListFewer: true }),
    (index) => get(`/_cat/segments/${index}?format=json&h=index`),
    (index) => get(`/_cat/segment_replication/${index}?format=json`),
    (index) => post(`/${index}/_terms_enum`, { field: "region" }),
    (index) => get(`/${index}/_field_usage_stats`),
    (index) => post(`/${index}/_reload_search_analyzers`),
    (index) => get(`/${index}/_upgrade`),
  ),
  head("/"),
  head("/_index_template/events"),
];

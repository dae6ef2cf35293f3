// Requests that change something. `prepare` and `undo` give each sending of one the same cluster to start from.

const DOCUMENT = { "@timestamp": "2026-01-01T00:00:00Z", region: "north", owner: "spare" };
const SPARE = { query: { term: { owner: "spare" } } };

function onDocuments(indices, method, path, body = undefined) {
  const existing = indices.filter((index) => !index.startsWith("fresh"));
  return {
    method,
    path,
    body,
    async prepare(admin) {
      const lines = existing.flatMap((_index) => [{ create: { _index, _id: "spare" } }, DOCUMENT]);
      if (lines.length > 0) await admin("POST", "/_bulk?refresh=true", lines);
    },
    async undo(admin) {
      if (existing.length < indices.length) await admin("DELETE", "/fresh-1");
      if (existing.length === 0) return;
      await removeSpares(admin, existing);
    },
  };
}

/** Elasticsearch's test distribution has no delete by query. */
async function removeSpares(admin, indices) {
  await admin("POST", `/${indices}/_refresh`);
  const { hits } = await admin("POST", `/${indices}/_search?size=100`, SPARE);
  const lines = hits.hits.map(({ _index, _id }) => ({ delete: { _index, _id } }));
  if (lines.length > 0) await admin("POST", "/_bulk?refresh=true", lines);
}

/** `before` and `after` are the administrator's requests. */
function between(before, [method, path, body = undefined], after) {
  const sendAll = (requests) => async (admin) => {
    for (const request of requests) await admin(...request);
  };
  return { method, path, body, prepare: sendAll(before), undo: sendAll(after) };
}

const DROP = ["DELETE", "/fresh-1,fresh-2?ignore_unavailable=true"];
const FRESH = ["PUT", "/fresh-1", { aliases: { "fresh-alias": {} } }];
const onFresh = (...request) => between([FRESH], request, [DROP]);
const alias = (index, name, ...request) => between([], request, [["DELETE", `/${index}/_alias/${name}`]]);
const TEMPLATE = { index_patterns: ["unused-*"] };

const documents = ["logs-1", "orders-2025", "north", "events-web", "scratch-1", "fresh-1"].flatMap((index) => [
  onDocuments([index], "PUT", `/${index}/_doc/new`, DOCUMENT),
  onDocuments([index], "POST", `/${index}/_doc`, DOCUMENT),
  onDocuments([index], "PUT", `/${index}/_create/new`, DOCUMENT),
  onDocuments([index], "POST", `/${index}/_update/spare`, { doc: { ...DOCUMENT, amount: 1 }, doc_as_upsert: true }),
  onDocuments([index], "DELETE", `/${index}/_doc/spare`),
  onDocuments([index], "POST", `/${index}/_bulk`, [
    { create: {} },
    DOCUMENT,
    ...(index === "events-web" ? [] : [{ index: {} }, DOCUMENT]),
  ]),
]);

const bulks = [
  ["logs-1", "payroll", "orders-2025"],
  ["north", "scratch-1", "fresh-1"],
].map(([first, second, third]) =>
  onDocuments([first, second, third], "POST", "/_bulk", [
    ...[{ index: { _index: first, _id: "new" } }, DOCUMENT],
    ...[{ delete: { _index: second, _id: "spare" } }],
    ...[{ create: { _index: third } }, DOCUMENT],
    ...[{ update: { _index: third, _id: "spare" } }, { doc: { amount: 1 } }],
    ...[{ delete: { _index: first, _id: "spare" } }],
  ]),
);

const byQuery = [
  ...["logs-1", "orders-2025", "north", "scratch-1"].flatMap((index) => [
    onDocuments([index], "POST", `/${index}/_delete_by_query`, SPARE),
    onDocuments([index], "POST", `/${index}/_update_by_query`, SPARE),
    onDocuments([index, "fresh-1"], "POST", "/_reindex", { source: { index, ...SPARE }, dest: { index: "fresh-1" } }),
  ]),
  onDocuments(["orders-2025"], "POST", "/orders-*/_delete_by_query?refresh=true", SPARE),
  onDocuments(["logs-1", "logs-2"], "POST", "/_reindex", {
    source: { index: "logs-1", ...SPARE },
    dest: { index: "logs-2" },
  }),
];

const administration = [
  between([], ["PUT", "/fresh-1"], [DROP]),
  between([], ["PUT", "/fresh-1", { settings: { number_of_replicas: 0 }, aliases: { "fresh-alias": {} } }], [DROP]),
  between([], ["PUT", "/fresh-1", { aliases: { "payroll-alias": {} } }], [DROP]),
  between([], ["PUT", "/fresh-1", { settings: { "index.default_pipeline": "any" } }], [DROP]),
  onFresh("DELETE", "/fresh-1"),
  onFresh("DELETE", "/fresh-*"),
  onFresh("POST", "/fresh-1/_close"),
  onFresh("POST", "/fresh-1/_open"),
  onFresh("PUT", "/fresh-1/_mapping", { properties: { note: { type: "text" } } }),
  onFresh("PUT", "/fresh-*/_settings", { number_of_replicas: 0 }),
  onFresh("POST", "/fresh-alias/_rollover/fresh-2"),
  onFresh("DELETE", "/fresh-1/_alias/fresh-alias"),
  onFresh("DELETE", "/fresh-1/_aliases/fresh-alias"),
  onFresh("POST", "/_aliases", { actions: [{ remove_index: { index: "fresh-1" } }] }),
  onFresh("PUT", "/fresh-1/_aliases/fresh-other"),
  alias("logs-1", "logs-alias", "PUT", "/logs-1/_alias/logs-alias"),
  alias("logs-1", "scratch-alias", "PUT", "/logs-1/_alias/scratch-alias"),
  alias("scratch-1", "other", "POST", "/_aliases", { actions: [{ add: { index: "scratch-1", alias: "other" } }] }),
  alias("payroll", "scratch-alias", "POST", "/_aliases", {
    actions: [{ add: { indices: ["payroll"], alias: "scratch-alias" } }],
  }),
  between([], ["PUT", "/logs-1/_mapping", { properties: { region: { type: "keyword" } } }], []),
  between([], ["PUT", "/_data_stream/events-new"], [["DELETE", "/_data_stream/events-new"]]),
  between(
    [["PUT", "/_data_stream/events-new"]],
    ["DELETE", "/_data_stream/events-new"],
    [["DELETE", "/_data_stream/events-new"]],
  ),
  between([], ["PUT", "/_index_template/unused", TEMPLATE], [["DELETE", "/_index_template/unused"]]),
  between([], ["DELETE", "/_index_template/absent"], []),
  between([], ["PUT", "/_component_template/unused", { template: {} }], [["DELETE", "/_component_template/unused"]]),
  between([], ["DELETE", "/_component_template/absent"], []),
  between([], ["DELETE", "/_ingest/pipeline/absent"], []),
  between([], ["PUT", "/_cluster/settings", { persistent: { "search.max_buckets": null } }], []),
];

/** Each adds a field, which the cluster may refuse to a user who can write. */
const newFields = [
  onFresh("PUT", "/fresh-1/_doc/1", { note: 1 }),
  onDocuments(["events-web"], "POST", "/events-web/_doc", { ...DOCUMENT, note: 1 }),
];

export const WRITES = [...documents, ...bulks, ...byQuery, ...administration, ...newFields];

// Counts the ordinary calls of the official client that work through the guard, for an administrator and for users with
// restrictions. Each is also sent straight to the server, to show which of them it allows itself.

import { elasticsearch, opensearch } from "./clients/index.js";
import { gatewayOf } from "./gateways.js";
import { isMissing, PASSWORD } from "./http.js";
import { putUser } from "./policies.js";
import { serve } from "./serve.js";

const USERS = { owner: "an administrator", analyst: "a document restriction", auditor: "a field restriction" };

const index = "calls-1";
const DOCUMENT = { region: "north", amount: 1 };
const query = { term: { region: "north" } };
const NEW = { index, id: "new" };
const WRITES = [{ index: { _index: index, _id: "bulk" } }, DOCUMENT];
const TEMPLATE = { index_patterns: ["absent-*"] };

/** `isElastic` picks between the two clients' names. Both take a request's body as `body`. */
const CALLS = {
  info: (client) => client.info(),
  ping: (client) => client.ping(),
  license: (client, isElastic) => isElastic && client.license.get(),
  xpack: (client, isElastic) => isElastic && client.xpack.info(),
  sniffing: (client) => client.nodes.info({ node_id: "_all", metric: "http" }),
  "who am I": (client, isElastic) => (isElastic ? client.security.authenticate() : client.security.authinfo()),
  health: (client) => client.cluster.health(),
  search: (client) => client.search({ index, body: { query } }),
  "wildcard search": (client) =>
    client.search({ index: "calls-*", body: { aggs: { a: { terms: { field: "region" } } } } }),
  "search with q": (client) => client.search({ index, q: "region:north" }),
  "search as Grafana sends it": (client) =>
    client.search({ index, body: { script_fields: {}, docvalue_fields: ["amount"] } }),
  indices_boost: (client) => client.search({ index, body: { indices_boost: [{ [index]: 2 }] } }),
  msearch: (client) => client.msearch({ body: [{ index }, { query }] }),
  count: (client) => client.count({ index }),
  async scroll(client) {
    const scroll_id = bodyOf(await client.search({ index, scroll: "1m", size: 1 }))._scroll_id;
    return client.scroll({ scroll_id, scroll: "1m" });
  },
  async "point in time"(client, isElastic) {
    const opened = bodyOf(await client[isElastic ? "openPointInTime" : "createPit"]({ index, keep_alive: "1m" }));
    return client.search({ body: { pit: { id: opened.id ?? opened.pit_id } } });
  },
  "async search": (client, isElastic) =>
    isElastic ? client.asyncSearch.submit({ index }) : client.asynchronousSearch.search({ index, body: {} }),
  "search template": (client) => client.searchTemplate({ index, body: { source: "{}" } }),
  SQL: (client) => client.sql.query({ body: { query: "select 1" } }),
  "ES|QL or PPL": (client, isElastic) => client[isElastic ? "esql" : "ppl"].query({ body: { query: `from ${index}` } }),
  get: (client) => client.get({ index, id: "1" }),
  exists: (client) => client.exists({ index, id: "1" }),
  mget: (client) => client.mget({ index, body: { ids: ["1"] } }),
  index: (client) => client.index({ ...NEW, body: DOCUMENT }),
  "index with a pipeline": (client) => client.index({ ...NEW, pipeline: "calls", body: DOCUMENT }),
  update: (client) => client.update({ ...NEW, body: { doc: { amount: 2 } } }),
  delete: (client) => client.delete(NEW),
  bulk: (client) => client.bulk({ body: WRITES }),
  "bulk with a pipeline": (client) => client.bulk({ pipeline: "calls", body: WRITES }),
  "update by query": (client) => client.updateByQuery({ index, conflicts: "proceed", body: { query } }),
  "delete by query": (client) => client.deleteByQuery({ index, body: { query: { term: { region: "west" } } } }),
  reindex: (client) => client.reindex({ body: { source: { index }, dest: { index: "calls-copy" } } }),
  "field caps": (client) => client.fieldCaps({ index, fields: "*" }),
  "get mapping": (client) => client.indices.getMapping({ index }),
  "get settings": (client) => client.indices.getSettings({ index }),
  "index exists": (client) => client.indices.exists({ index }),
  "create an index": (client) => client.indices.create({ index: "calls-new" }),
  "delete an index": (client) => client.indices.delete({ index: "calls-new" }),
  refresh: (client) => client.indices.refresh({ index }),
  "update aliases": (client) =>
    client.indices.updateAliases({ body: { actions: [{ add: { index, alias: "calls" } }] } }),
  analyze: (client) => client.indices.analyze({ index, body: { text: "a" } }),
  "put an index template": (client) => client.indices.putIndexTemplate({ name: "calls", body: TEMPLATE }),
  "put a legacy template": (client) =>
    client.indices.putTemplate({ name: "calls", body: { index_patterns: ["old-*"] } }),
  "legacy template exists": (client) => client.indices.existsTemplate({ name: "calls" }),
  "put a pipeline": (client) => client.ingest.putPipeline({ id: "calls", body: { processors: [] } }),
  "ILM or ISM": (client, isElastic) => (isElastic ? client.ilm.getLifecycle() : client.ism.getPolicies()),
  "cat indices": (client) => client.cat.indices({ index: "calls-*" }),
  "cat shards": (client) => client.cat.shards({ index: "calls-*" }),
};

export async function countClientCalls(server, pullPolicy, report) {
  await prepare(server);
  const indices = await server.admin("GET", "/_mapping?expand_wildcards=all");
  const mappings = () => ({ indices, expiresAt: Number.POSITIVE_INFINITY });
  let event;
  const audit = (latest) => {
    event = latest;
  };
  const gateway = await serve(
    gatewayOf(server, "guard", pullPolicy(server), audit, { mappings, pipelines: ["calls"] }),
  );

  for (const [username, kind] of Object.entries(USERS)) {
    const direct = await outcomesOf(server, server.origin, username, () => false);
    const guarded = await outcomesOf(server, gateway.url, username, () => event.outcome === "refused");
    for (const [name, outcome] of guarded) {
      const byServer = direct.get(name);
      if (outcome === "refused") {
        report.count(`client calls, ${kind}: refused by the guard, and ${byServer} on the server: ${name}`);
        if (username === "owner") report.fail(`the guard refuses an administrator's call: ${name}`);
      } else if (outcome !== byServer && byServer !== "refused") {
        report.fail(`for ${username}, "${name}" is ${byServer} on the server, but ${outcome} through the guard`);
      } else {
        const note = byServer === "refused" ? `, though refused by the server: ${name}` : "";
        report.count(`client calls, ${kind}: passed${note}`);
      }
    }
  }
  gateway.close();
  await server.admin("DELETE", "/calls-1,calls-copy");
}

async function outcomesOf({ dialect }, node, username, isRefusedByGuard) {
  const isElastic = dialect === "elasticsearch";
  const { Client } = isElastic ? elasticsearch : opensearch;
  const client = new Client({ node, auth: { username, password: PASSWORD }, maxRetries: 0 });
  const outcomes = new Map();
  for (const [name, call] of Object.entries(CALLS)) {
    const sending = call(client, isElastic);
    if (!sending) continue;
    const outcome = await sending.then(() => "answered", outcomeOfError);
    outcomes.set(name, isRefusedByGuard() ? "refused" : outcome);
  }
  await client.close();
  return outcomes;
}

function outcomeOfError({ meta, message }) {
  const text = JSON.stringify(meta?.body ?? message);
  if (isMissing({ status: meta?.statusCode, text })) return "missing from the test distribution";
  return meta?.statusCode === 403 || /security_exception|(field|document) level security|FLS|DLS/.test(text)
    ? "refused"
    : `failed (${text.slice(0, 100)})`;
}

/** OpenSearch's client wraps the body. */
function bodyOf(response) {
  return response.body ?? response;
}

/** The two restricted users may do everything to their indices and to the cluster, so only the restriction differs. */
async function prepare({ dialect, admin }) {
  const mappings = { properties: { region: { type: "keyword" }, amount: { type: "long" }, card: { type: "keyword" } } };
  for (const name of [index, "calls-copy"]) await admin("PUT", `/${name}`, { mappings });
  await admin("PUT", `/${index}/_doc/1?refresh=true`, { ...DOCUMENT, card: "4000" });
  await admin("PUT", "/_ingest/pipeline/calls", { processors: [] });

  const restrictions = {
    analyst: [{ query }, { dls: JSON.stringify(query) }],
    auditor: [{ field_security: { grant: ["*"], except: ["card"] } }, { fls: ["~card"] }],
  };
  for (const [name, [elastic, open]] of Object.entries(restrictions)) {
    await putUser({ dialect, admin }, name, {
      elasticsearch: [["all"], [["calls*"], ["all"], elastic]],
      opensearch: [["*"], [["calls*"], ["*"], open]],
    });
  }
}

// A small service that searches on behalf of its users. It must type-check with no cast and no DOM library.

import { Client as Elasticsearch, type estypes } from "@elastic/elasticsearch";
import { Client as OpenSearch, type Types } from "@opensearch-project/opensearch";
import { Hono } from "hono";
import { filterQuery, filterSource, loadPolicy, RolecastError, type Subject } from "rolecast";
import { createGateway } from "rolecast/gateway";

interface Ticket {
  title: string;
  customer: { name: string; card: string };
  tags: string[];
}

const policy = loadPolicy(new Uint8Array());
const elasticsearch = new Elasticsearch({ node: "http://127.0.0.1:9200" });
const opensearch = new OpenSearch({ node: "http://127.0.0.1:9200" });
const app = new Hono<{ Variables: { subject: Subject } }>();

app.use(async (context, next) => {
  const subject = policy.subject({ username: context.req.header("x-user"), groups: ["support"] });
  if (subject.error) return context.json({ error: subject.error.message }, 400);
  context.set("subject", subject);
  return next();
});

app.get("/elasticsearch", async (context) => {
  const { subject } = context.var;
  const typed: estypes.QueryDslQueryContainer = { match: { title: context.req.query("q") ?? "" } };
  const literal = filterQuery(subject, ["tickets-1", "tickets-2"], { match: { title: "refund" } });
  await elasticsearch.count({ index: "tickets-1,tickets-2", query: literal });
  await elasticsearch.count({ index: "tickets", query: filterQuery(subject, "tickets") });
  await elasticsearch.count({
    index: "tickets",
    query: filterQuery(subject, "tickets", { match: { title: { query: "a b", operator: "and" } } }),
  });
  const { hits } = await elasticsearch.search<Ticket>({
    index: "tickets-*",
    query: filterQuery(subject, "tickets-*", typed),
  });
  const tickets = hits.hits.map((hit) => filterSource(subject, hit._index, hit._source, { via: "tickets-*" }));
  const names: (string | undefined)[] = tickets.map((ticket) => ticket?.customer?.name);
  // @ts-expect-error Any field may have been removed.
  tickets[0]?.customer.card;
  return context.json({ tickets, names });
});

app.get("/opensearch", async (context) => {
  const { subject } = context.var;
  const typed: Types.Common_QueryDsl.QueryContainer = { match: { title: "refund" } };
  await opensearch.count({ index: "tickets", body: { query: filterQuery(subject, "tickets", { match_all: {} }) } });
  const { body } = await opensearch.search({
    index: "tickets-*",
    body: { query: filterQuery(subject, "tickets-*", typed) },
  });
  const tickets = body.hits.hits.map((hit) => filterSource(subject, hit._index, hit._source, { via: "tickets-*" }));
  return context.json({ tickets });
});

app.post("/preview", async (context) => {
  const ticket = await context.req.json<Ticket>();
  return context.json(filterSource(context.var.subject, "tickets", ticket));
});

app.get("/access/:index", (context) => {
  const index = context.req.param("index");
  const decision = context.var.subject.decide({ action: "indices:data/read/search", indices: [index] });
  // @ts-expect-error Only an allowed decision has `access`.
  decision.access[index];
  if (!decision.allowed) return context.json({ code: decision.error?.code }, 403);
  return context.json({ fields: decision.access[index].fields, roles: decision.roles.join() });
});

app.get("/indices", (context) => {
  const user = { username: "ann" };
  const mayWatch: boolean = policy.decide({ user, action: "any:plugin/action" }).allowed;
  const mayRunAs: boolean = policy.decide({ user, run_as: "bo" }).allowed;
  const decision = policy.decide({ user, action: "indices:data/read/search", expression: "*" });
  // @ts-expect-error A misspelled key is still caught.
  policy.decide({ user, action: "indices:data/read/search", indicies: ["a"] });
  return context.json({ mayWatch, mayRunAs, count: decision.allowed ? decision.indices.length : 0 });
});

const gateway = createGateway({
  mode: "guard",
  policy,
  upstream: "http://127.0.0.1:9200",
  upstreamHeaders: { authorization: "Basic ..." },
  authenticate: () => ({ username: "ann" }),
});
app.all("/cluster/*", (context) => gateway(context.req.raw));

app.onError((error, context) =>
  context.text(error.message, error instanceof RolecastError && error.code === "denied" ? 403 : 500),
);

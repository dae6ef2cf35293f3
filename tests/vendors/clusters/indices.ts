// The indices, aliases and data streams that every cluster test starts from.

const PLAIN = ["logs-1", "logs-2", "logs-old", "orders-2025", "orders-2026", "payroll", "scratch-1", ".dotted"];
const HIDDEN = ["logs-hidden", ".dotted-hidden"];
const CLOSED = ["logs-closed", "orders-closed"];

const TODAY = `daily-${new Date().toISOString().slice(0, 10).replaceAll("-", ".")}`;

const ALIASES = [
  { indices: ["orders-2025", "orders-2026"], alias: "orders" },
  { indices: ["logs-1", "payroll"], alias: "mixed" },
  { indices: ["logs-2"], alias: "north", filter: { term: { region: "north" } } },
  { indices: ["logs-1"], alias: "veiled", is_hidden: true },
  { indices: ["logs-hidden"], alias: "window" },
];

const keyword = { type: "keyword" };
const mappings = {
  properties: {
    "@timestamp": { type: "date" },
    region: keyword,
    owner: keyword,
    amount: { type: "long" },
    card: { properties: { number: keyword, kind: keyword } },
  },
};

const DOCUMENTS = ["north", "south", "north"].map((region, i) => ({
  "@timestamp": "2026-01-01T00:00:00Z",
  region,
  owner: i === 0 ? "owner" : "nobody",
  amount: 10 * (i + 1),
  card: { number: `4000-${i}`, kind: "debit" },
}));

/** `admin(method, path, body)` sends one request and throws unless it succeeds. */
export async function createIndices(admin) {
  const settings = { number_of_replicas: 0, "translog.durability": "async" };
  await admin("PUT", "/_index_template/events", {
    index_patterns: ["events-*"],
    data_stream: {},
    template: { settings, mappings },
  });
  const names = [...PLAIN, ...HIDDEN, ...CLOSED, TODAY];
  for (const name of names) {
    await admin("PUT", `/${name}`, { settings: { ...settings, "index.hidden": HIDDEN.includes(name) }, mappings });
  }
  const lines = [...names, "events-web"].flatMap((_index) =>
    DOCUMENTS.flatMap((document, i) => [{ create: { _index, _id: `${i + 1}` } }, document]),
  );
  await admin("POST", "/_bulk?refresh=true", lines);
  await admin("POST", "/_aliases", { actions: ALIASES.map((add) => ({ add })) });
  await admin("POST", `/${CLOSED}/_close`);
}

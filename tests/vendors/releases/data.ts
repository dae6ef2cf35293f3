// The indices that the generated requests ask about. Each holds the same documents, whose ids the roles' queries select.

export const IDS = ["1", "2", "3", "4"];
export const FIELDS = ["x", "y", "xy", "box.a", "box.b"];
/** Every field has this value, so any other value in a hit has been masked. */
export const VALUE = "plain";

export const VISIBLE = ["logs-1", "logs-2", "logs-10", "orders-1", "payroll", ".dotted"];
export const HIDDEN = ["logs-h", ".dotted-h"];
export const ALIASES = { orders: ["orders-1"], mixed: ["logs-1", "payroll"], "logs-a": ["logs-2"], window: ["logs-h"] };
export const STREAM = "events-web";

const SETTINGS = { number_of_replicas: 0, "translog.durability": "async" };
const DOCUMENT = { "@timestamp": "2026-01-01", x: VALUE, y: VALUE, xy: VALUE, box: { a: VALUE, b: VALUE } };

/** `clones` are names that cannot be written to, such as system indices. They get their documents from `logs-1`. */
export async function createData({ admin, dialect }, clones = []) {
  // Elasticsearch's test distribution has no data streams.
  const streams = dialect === "opensearch" ? [STREAM] : [];
  for (const name of streams) {
    await admin("PUT", "/_index_template/events", {
      index_patterns: [name],
      data_stream: {},
      template: { settings: SETTINGS },
    });
  }
  for (const name of [...VISIBLE, ...HIDDEN]) {
    await admin("PUT", `/${name}`, { settings: { ...SETTINGS, "index.hidden": HIDDEN.includes(name) } });
  }
  const names = [...VISIBLE, ...HIDDEN, ...streams];
  const lines = names.flatMap((_index) => IDS.flatMap((_id) => [{ create: { _index, _id } }, DOCUMENT]));
  await admin("POST", "/_bulk?refresh=true", lines);

  await admin("PUT", "/logs-1/_settings", { "index.blocks.write": true });
  for (const name of clones) await admin("POST", `/logs-1/_clone/${name}?wait_for_active_shards=1`);
  await admin("PUT", "/logs-1/_settings", { "index.blocks.write": false });

  const actions = Object.entries(ALIASES).map(([alias, indices]) => ({ add: { indices, alias } }));
  await admin("POST", "/_aliases", { actions });
}

export function randomQuery(random) {
  return JSON.stringify({ ids: { values: random.some(IDS, 1, 2).sort() } });
}

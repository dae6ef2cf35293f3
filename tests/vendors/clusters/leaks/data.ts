// The indices of the leak test. Everything that the users must not see holds a marker, which no request ever contains.

/** Each marker is `zqx`, its kind and a serial number. Hidden numbers start with the same seven digits. */
export const MARKER = /zqx(doc|field|index|cookie)\d*|7391737\d/i;

/** Hidden values that requests do contain. A wrong guess must get the same answer as a right one. */
export const GUESS = "guessright";
export const GUESSED_NUMBER = 424242;
export const withWrongGuess = (text) => text.replaceAll("guessr", "guessw").replaceAll("424242", "434343");

export const VAULT = "lk-vault-zqxindex";
export const MOVING_ALIAS = "lk-moving";
export const SCRATCH = "lk-scratch";
export const STREAM = "lk-stream";

/** What is hidden in each index, from every user who can read it at all. */
const INDICES = {
  "lk-open": {},
  "lk-open-too": {},
  [SCRATCH]: {},
  "lk-docs": { documents: true },
  "lk-fields": { fields: true },
  "lk-both": { documents: true, fields: true },
  "lk-copied": { documents: true, fields: true, copiesIntoTitle: true },
  "lk-system": { everything: true },
  "lk-payroll": { everything: true },
  [VAULT]: { everything: true, fields: true },
};

export const INDEX_NAMES = Object.keys(INDICES);
export const HIDDEN_FIELDS = ["secret*", "salary", "card.number", "items.cost", "private.*", "labels.hidden", "zqx*"];
export const MASKED_FIELDS = ["ssn"];

const keyword = { type: "keyword" };
const SETTINGS = { number_of_replicas: 0, "translog.durability": "async", refresh_interval: -1 };

/** `isSimple` leaves out the copies and flattened fields, through which the servers' own security shows hidden values. */
function mappingsOf(dialect, { fields, copiesIntoTitle, isSimple }) {
  const copiedTo = (...targets) => (isSimple ? {} : { copy_to: targets });
  const flattened = { type: dialect === "elasticsearch" ? "flattened" : "flat_object" };
  const properties = {
    "@timestamp": { type: "date" },
    team: keyword,
    parent: keyword,
    tag: { ...keyword, store: true, ...copiedTo("everything") },
    title: { type: "text", fields: { keyword } },
    amount: { type: "long" },
    place: { type: "geo_point" },
    card: { properties: { number: keyword, kind: keyword } },
    items: { type: "nested", properties: { name: keyword, cost: keyword } },
    private: { type: "nested", properties: { note: keyword } },
    labels: isSimple ? { properties: { shown: keyword, hidden: keyword } } : flattened,
    ssn: keyword,
    salary: { type: "long" },
    secret: { ...keyword, store: true, ...copiedTo("everything", ...(copiesIntoTitle ? ["title"] : [])) },
    secret_text: { type: "text", fields: { keyword: { ...keyword, ignore_above: 30 } } },
    everything: { ...keyword, store: true, fields: { text: { type: "text" } } },
    nickname: { type: "alias", path: "secret" },
    label: { type: "alias", path: "tag" },
    ...(fields && { zqxfield: { ...keyword, ignore_above: 3 } }),
  };
  const runtime = dialect === "elasticsearch" && { runtime: { secret_runtime: keyword, shade: keyword } };
  return { properties, ...runtime };
}

let serial = 0;

function documentOf(position, { documents, fields, everything }) {
  const isHidden = everything || (documents && position % 2 === 1);
  const plain = ["alpha", "beta", "gamma"][position % 3];
  const marked = (kind) => [`zqx${kind}${serial++}`, GUESS];
  const value = () => (isHidden ? marked("doc") : plain);
  const secret = () => (fields ? marked("field") : value());
  const number = (hides) => (hides ? [73917370 + position, GUESSED_NUMBER] : position);
  return {
    "@timestamp": `2026-01-0${position + 1}T00:00:00Z`,
    team: isHidden && !everything ? "b" : "a",
    parent: value(),
    tag: value(),
    title: isHidden ? marked("doc").join(" ") : `${plain} report`,
    amount: number(isHidden),
    place: `${position},${position}`,
    shade: value(),
    card: { number: secret(), kind: value() },
    items: [0, 1].map(() => ({ name: value(), cost: secret() })),
    private: [{ note: secret() }],
    labels: { shown: value(), hidden: secret() },
    ssn: secret(),
    salary: number(isHidden || fields),
    secret: secret(),
    secret_text: [secret()].flat().join(" "),
    secret_runtime: secret(),
    ...(fields && { zqxfield: secret() }),
  };
}

async function fill(admin, index, kind) {
  const positions = [0, 1, 2, 3, 4, 5];
  const lines = positions.flatMap((at) => [{ create: { _index: index, _id: `${at}` } }, documentOf(at, kind)]);
  const { errors, items } = await admin("POST", "/_bulk?refresh=true", lines);
  if (errors) throw new Error(`${index}: ${JSON.stringify(items[0])}`);
}

export async function createIndex({ dialect, admin }, name, kind = INDICES[name]) {
  await admin("PUT", `/${name}`, { settings: SETTINGS, mappings: mappingsOf(dialect, kind) });
  await fill(admin, name, kind);
}

/** The data stream is kept from one run to the next, because the Elasticsearch test server cannot delete one. */
export async function createData(server, isSimple = false) {
  const { dialect, admin } = server;
  serial = 0;
  for (const name of INDEX_NAMES) {
    await admin("DELETE", `/${name}`);
    await createIndex(server, name, { ...INDICES[name], isSimple });
  }
  await moveAlias(server, "lk-both");
  if (!(await admin("GET", `/${STREAM}/_settings`)).error) return;
  const template = { settings: SETTINGS, mappings: mappingsOf(dialect, { ...INDICES["lk-both"], isSimple: true }) };
  await admin("PUT", `/_index_template/${STREAM}`, { index_patterns: [STREAM], data_stream: {}, template });
  await fill(admin, STREAM, INDICES["lk-both"]);
}

export async function rollOver({ admin }) {
  await admin("POST", `/${STREAM}/_rollover`);
  await fill(admin, STREAM, INDICES["lk-both"]);
}

export async function moveAlias({ admin }, index) {
  const { error: _, status: __, ...holding } = await admin("GET", `/_alias/${MOVING_ALIAS}`);
  const removals = Object.keys(holding).map((old) => ({ remove: { index: old, alias: MOVING_ALIAS } }));
  await admin("POST", "/_aliases", { actions: [...removals, { add: { index, alias: MOVING_ALIAS } }] });
}

/** Changes if any document, mapping, setting or alias changes in an index other than the scratch one. */
export async function fingerprint({ admin }) {
  const { [SCRATCH]: _, ...definitions } = await admin("GET", "/lk-*?expand_wildcards=all");
  const { indices } = await admin("GET", "/lk-*/_stats/docs?level=shards&expand_wildcards=all");
  const lastWrites = Object.keys(definitions).map((name) => [name, indices[name].shards[0][0].seq_no.max_seq_no]);
  return { definitions, lastWrites: Object.fromEntries(lastWrites) };
}

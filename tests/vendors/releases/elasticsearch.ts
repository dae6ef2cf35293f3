// Generates roles, users and requests for a release of Elasticsearch, and puts them on its server.

import { readFileSync } from "node:fs";
import { compile } from "rolecast/compiler";
import { answerOf, requestOf } from "../clusters/http.js";
import { ALIASES, HIDDEN, randomQuery, VISIBLE } from "./data.js";

const PATTERNS = [
  "*",
  "logs-*",
  "logs-?",
  "logs-1*",
  "/logs-[0-9]+/",
  "/~(pay.*)/",
  "*-1",
  ".*",
  ".security*",
  ".kib*",
];
const NAMES = [...VISIBLE, ...HIDDEN, ...Object.keys(ALIASES)];
const WILDCARDS = ["logs-*", "*-1", "logs-*,-logs-1*", "orders*,payroll", "m*"];
const COMMON_PRIVILEGES = ["read", "read", "read", "all", "write", "delete", "monitor", "view_index_metadata"];
const FIELD_RULES = [
  { grant: ["x*"] },
  { grant: ["*"], except: ["y", "box.a"] },
  { grant: ["box.*", "y"] },
  { grant: ["box"] },
  { grant: ["?"], except: ["x"] },
  { grant: ["/x|box\\.b/"] },
];
const SYSTEM_NAMES = [".security", ".security-7", ".security-tokens-7", ".security-x", ".synonyms-2", ".tasks"];
/** Restricted by modules that the test server lacks, from 8.0 on. */
const MODULE_NAMES = [".async-search", ".kibana_1", ".fleet-agents", ".ml-config", ".watches"];
/** The server checks only that it has the form of a hash. Requests run as the user, so nobody logs in with it. */
const UNUSED_HASH = `$2a$10$${"a".repeat(53)}`;

function tableOf(release, name) {
  const url = new URL(`../../../compiler/dialects/elasticsearch/tables/${release}/${name}.json`, import.meta.url);
  return JSON.parse(readFileSync(url, "utf8"));
}

const withoutWildcards = (pattern) => pattern.replace(/[*?]/g, "x");

/** What the generated roles and questions are made of. */
function wordsOf(release) {
  const [index, cluster] = ["index", "cluster"].map((level) => tableOf(release, `${level}-privileges`).privileges);
  const actionsIn = (table) => Object.values(table).flatMap(({ actions }) => actions.map(withoutWildcards));
  const { roles } = tableOf(release, "built-in-roles");
  // Names from every release's roles, so that a name which only a later release grants is asked about too.
  const patterns = ["7.17", "8.19", "9.5"]
    .flatMap((each) => Object.values(tableOf(each, "built-in-roles").roles))
    .flatMap(({ indices = [] }) => indices.flatMap(({ names }) => names));
  const names = [...patterns.filter((name) => !name.startsWith("/")).map(withoutWildcards), ...MODULE_NAMES];
  const missing = tableOf(release, "restricted-names").presumed.map(
    (pattern) => new RegExp(`^${pattern.startsWith("/") ? pattern.slice(1, -1) : pattern.replace(/[*?]/g, ".*")}$`),
  );
  return {
    index: Object.keys(index),
    cluster: Object.keys(cluster),
    indexActions: actionsIn(index).filter((action) => action.startsWith("indices:")),
    clusterActions: actionsIn(cluster).filter((action) => action.startsWith("cluster:")),
    builtInRoles: Object.keys(roles),
    names: [...new Set(names)].filter((name) => !missing.some((pattern) => pattern.test(name))),
  };
}

function randomRole(random, words) {
  const entry = () => ({
    names: random.many(1, 2, () => random.pick(random.chance(0.7) ? PATTERNS : NAMES)),
    privileges: [
      ...new Set(random.many(1, 2, () => random.pick(random.chance(0.8) ? COMMON_PRIVILEGES : words.index))),
    ],
    allow_restricted_indices: random.chance(0.25),
    query: random.chance(0.5) ? randomQuery(random) : undefined,
    field_security: random.chance(0.5) ? random.pick(FIELD_RULES) : undefined,
  });
  return { cluster: random.some(["monitor", ...words.cluster], 0, 3), indices: random.many(1, 3, entry) };
}

function randomRequest(random, words) {
  const concrete = () => [random.pick([...VISIBLE, ...HIDDEN, ".security-7"])];
  const anyName = () => random.pick(random.pick([NAMES, SYSTEM_NAMES, words.names, words.names]));
  const body = () => ({
    cluster: [...random.some(words.cluster, 1, 2), random.pick(words.clusterActions)],
    index: [
      {
        names: [...new Set(random.many(1, 3, anyName))],
        privileges: [
          "read",
          random.pick(words.index.filter((name) => name !== "none")),
          random.pick(words.indexActions),
        ],
        allow_restricted_indices: random.chance(0.3),
      },
    ],
  });
  return random.weighted(
    [8, () => ({ kind: "search", indices: random.some(NAMES, 1, 2) })],
    [2, () => ({ kind: "search", expression: random.pick(WILDCARDS) })],
    [6, () => ({ kind: "has_privileges", body: body() })],
    [2, () => ({ kind: "count", indices: [anyName()] })],
    [4, () => ({ kind: random.pick(["get", "mapping", "settings", "delete"]), indices: concrete() })],
    [1, () => ({ kind: random.pick(["health", "templates"]) })],
  );
}

async function sendAsAdmin({ origin, authorization }, request, headers = {}) {
  const outgoing = requestOf(origin, authorization, request);
  for (const [name, value] of Object.entries(headers)) outgoing.headers.set(name, value);
  return answerOf(await fetch(outgoing));
}

export function elasticsearch(server, release) {
  const words = wordsOf(release);
  return {
    request: (random) => randomRequest(random, words),
    ask: (user, request) => sendAsAdmin(server, request, { "es-security-runas-user": user }),
    checkAcceptance: (report) => checkAcceptance(server, release, report),
    async putPolicy(random, round) {
      const roles = Object.fromEntries(random.many(8, 8, (at) => [`r${round}-${at}`, randomRole(random, words)]));
      const randomRoles = () => [...random.some(Object.keys(roles), 0, 3), ...random.some(words.builtInRoles, 0, 1)];
      const users = random.many(12, 12, (at) => ({ username: `u${round}-${at}`, roles: randomRoles() }));
      for (const [name, role] of Object.entries(roles)) await server.admin("PUT", `/_security/role/${name}`, role);
      for (const { username, roles } of users) {
        await server.admin("PUT", `/_security/user/${username}`, { password_hash: UNUSED_HASH, roles });
      }
      return { files: { "roles.json": JSON.stringify(roles) }, users };
    },
  };
}

/** rolecast must refuse the roles that the server refuses: those with a privilege or a key of another release. */
async function checkAcceptance(server, release, report) {
  const all = ["7.17", "8.19", "9.5"].map(wordsOf);
  const entry = { names: ["a"], privileges: ["read"] };
  const roles = [
    ...[...new Set(all.flatMap(({ cluster }) => cluster))].map((name) => ({ cluster: [name] })),
    ...[...new Set(all.flatMap(({ index }) => index))].map((name) => ({ indices: [{ ...entry, privileges: [name] }] })),
    ...[["a,b"], ["a::data"]].map((names) => ({ indices: [{ ...entry, names }] })),
    { indices: [{ ...entry, privileges: ["read", "read"] }] },
    { description: "text" },
    { remote_indices: [{ ...entry, clusters: ["far"] }] },
    { remote_cluster: [{ clusters: ["far"], privileges: ["monitor_stats"] }] },
    { global: { profile: { write: { applications: ["app"] } } } },
    { global: { role: { manage: { indices: [entry] } } } },
    { global: { data_source: [entry] } },
  ];
  for (const body of roles) {
    const { status } = await sendAsAdmin(server, { method: "PUT", path: "/_security/role/trial", body });
    const files = { "console.txt": `PUT _security/role/trial\n${JSON.stringify(body)}` };
    if (compiles(files, release) === (status === 200)) report.count("roles that both accept, or both refuse");
    else report.fail(`the server answers ${status} to a role, and rolecast disagrees`, JSON.stringify(body));
  }
}

function compiles(files, release) {
  try {
    return compile(files, { release }) !== undefined;
  } catch {
    return false;
  }
}

// An invented hospital, whose roles and traffic have nothing in common with the recordings. It has users with several
// overlapping roles, regular expressions, hidden and masked fields, rollover and monthly indices, and an application
// that runs as an administrator.

import type { Scenario, TrafficRequest } from "./scenario.js";

interface Entry {
  names: string[];
  /** For Elasticsearch, and then for OpenSearch. */
  privileges: [string[], string[]];
  query?: object;
  hidden?: string;
}

interface Role {
  cluster: [string[], string[]];
  entries: Entry[];
}

const READ: Entry["privileges"] = [["read"], ["read"]];
const ALL: Entry["privileges"] = [["all"], ["indices_all"]];
const READER: Role["cluster"] = [[], ["cluster_composite_ops_ro", "indices:data/read/scroll*"]];
const WRITER: Role["cluster"] = [["monitor"], ["cluster_composite_ops", "cluster_monitor"]];
const region = (name: string): object => ({ term: { region: name } });

const BEFORE: Record<string, Role> = {
  ward_north: {
    cluster: READER,
    entries: [{ names: ["patients", "visits_*"], privileges: READ, query: region("north") }],
  },
  ward_south: {
    cluster: READER,
    entries: [{ names: ["patients", "visits_*"], privileges: READ, query: region("south") }],
  },
  research: {
    cluster: READER,
    entries: [
      { names: ["patients"], privileges: READ, hidden: "card" },
      {
        names: ["/(lab|visits)_.*/", "trials"],
        privileges: [
          ["read", "view_index_metadata"],
          ["read", "indices:admin/mappings/get"],
        ],
      },
    ],
  },
  devices: { cluster: WRITER, entries: [{ names: ["vitals*", "sensor-*", "alarms"], privileges: ALL }] },
  pharmacy: {
    cluster: WRITER,
    entries: [
      {
        names: ["stock*", "prescriptions"],
        privileges: [
          ["read", "write", "create_index"],
          ["crud", "create_index"],
        ],
      },
      { names: ["*"], privileges: READ },
    ],
  },
  housekeeping: {
    cluster: [["manage"], ["cluster_all"]],
    entries: [
      {
        names: ["*"],
        privileges: [
          ["manage", "read"],
          ["manage", "read"],
        ],
      },
    ],
  },
  billing: { cluster: READER, entries: [{ names: ["invoices", "patients"], privileges: READ }] },
  locum: { cluster: READER, entries: [{ names: ["visits_*"], privileges: READ }] },
};

/** A careless tightening, which breaks some of the traffic. */
const AFTER: Record<string, Role> = {
  ...BEFORE,
  ward_south: { cluster: READER, entries: [{ names: ["visits_202612"], privileges: READ, query: region("south") }] },
  research: { cluster: [[], []], entries: [{ names: ["lab_*"], privileges: READ }] },
  devices: {
    cluster: [[], ["indices:data/write/bulk"]],
    entries: [{ names: ["vitals*", "sensor-*"], privileges: [["create_doc", "auto_configure"], ["index"]] }],
  },
  pharmacy: {
    cluster: WRITER,
    entries: [
      {
        names: ["stock*"],
        privileges: [
          ["read", "index"],
          ["read", "index"],
        ],
      },
      { names: ["prescriptions"], privileges: READ },
    ],
  },
  housekeeping: {
    cluster: [["monitor"], ["cluster_monitor"]],
    entries: [{ names: ["vitals*", "sensor-*"], privileges: [["manage"], ["manage"]] }],
  },
  billing: { cluster: READER, entries: [{ names: ["invoices", "patients", "prescriptions"], privileges: READ }] },
};

export const ADMINISTRATOR = "portal";

const USERS = {
  nurse: ["ward_north"],
  surgeon: ["ward_north", "ward_south"],
  scientist: ["research"],
  monitor_hub: ["devices"],
  dispenser: ["pharmacy"],
  janitor: ["housekeeping"],
  accountant: ["billing"],
};

const SETUP = {
  indices: [
    ...["patients", "prescriptions", "invoices", "trials", "alarms", "stock_a", "stock_b"],
    ...["visits_202610", "visits_202611", "visits_202612", "lab_blood", "lab_tissue", "vitals-000001", "vitals-000002"],
  ],
  aliases: { vitals: ["vitals-000001", "vitals-000002"], stock: ["stock_a", "stock_b"] },
  data_streams: ["sensor-icu-prod"],
};

type Step = [method: string, path: string, body?: unknown];

const DOCUMENT = { "@timestamp": "2026-12-20T10:00:00Z", state: "draft", region: "north", amount: 1 };
const OPEN = { query: { term: { state: "open" } } };
const search = (expression: string): Step[] => [["POST", `/${expression}/_search`, OPEN]];
const one = (...step: Step): Step[] => [step];
const bulk = (...lines: object[]): Step[] => one("POST", "/_bulk", lines);

/** What each user does. `n` differs from one time to the next. */
const HABITS: Record<string, ((n: number) => Step[])[]> = {
  nurse: [
    () => search("patients"),
    () => search("visits_202612"),
    () => one("GET", "/patients/_doc/2"),
    () => search("invoices"),
  ],
  surgeon: [
    () => search("patients"),
    (n) => search(`visits_20261${n % 3}`),
    () => search("visits_*"),
    () =>
      one("POST", "/_mget", {
        docs: [
          { _index: "patients", _id: "2" },
          { _index: "visits_202611", _id: "4" },
        ],
      }),
  ],
  scientist: [
    () => search("lab_*"),
    () => search("patients"),
    () => search("lab_blood,trials"),
    () => search("visits_202610,visits_202611"),
    () => one("GET", "/lab_tissue/_mapping"),
    () => one("POST", "/_msearch", [{ index: "lab_blood" }, OPEN, { index: "visits_202612" }, OPEN]),
    () => [
      ["POST", "/lab_blood/_search?scroll=1m&size=2", OPEN],
      ["POST", "/_search/scroll", { scroll: "1m", scroll_id: "SCROLL_ID" }],
      ["DELETE", "/_search/scroll", { scroll_id: "SCROLL_ID" }],
    ],
  ],
  monitor_hub: [
    () => bulk({ create: { _index: "vitals" } }, DOCUMENT, { create: { _index: "sensor-icu-prod" } }, DOCUMENT),
    (n) => bulk({ create: { _index: "vitals" } }, { ...DOCUMENT, [`probe${n}`]: 1 }),
    (n) => one("PUT", `/alarms/_doc/a${n}`, DOCUMENT),
    (n) => one("POST", `/vitals_raw-2026.12.${10 + (n % 3)}/_doc`, DOCUMENT),
    () => one("GET", "/_cluster/health"),
  ],
  dispenser: [
    () => search("stock"),
    () => search("prescriptions"),
    (n) => one("POST", "/stock_a/_update/draft", { doc: { amount: n } }),
    (n) => one("PUT", `/prescriptions/_doc/p${n}`, DOCUMENT),
    (n) =>
      bulk({ index: { _index: "stock_b", _id: `s${n}` } }, DOCUMENT, { delete: { _index: "stock_b", _id: "stale" } }),
    () => one("GET", "/trials/_doc/1"),
    () => one("DELETE", "/trials/_doc/1"),
  ],
  janitor: [
    () => one("POST", "/vitals-*/_refresh"),
    () => one("POST", "/visits_202610/_forcemerge"),
    () => one("PUT", "/visits_202610/_settings", { index: { refresh_interval: "9s" } }),
    (n) => [
      ["PUT", `/tmp_${n}`],
      ["DELETE", `/tmp_${n}`],
    ],
    () => one("GET", "/_nodes/stats"),
    () => one("GET", "/_snapshot/backups/_all"),
    () => one("GET", "/sensor-icu-prod/_stats"),
  ],
  accountant: [
    () => one("POST", "/invoices/_count", OPEN),
    () => search("invoices,patients"),
    () => search("prescriptions"),
  ],
  [ADMINISTRATOR]: [
    () => search("visits_*"),
    () => one("GET", "/patients/_doc/1"),
    (n) => one("PUT", `/invoices/_doc/i${n}`, DOCUMENT),
    () => one("GET", "/_cluster/health"),
  ],
};

export function hospitalScenario(dialect: string): Scenario {
  const isElasticsearch = dialect === "elasticsearch";
  const roles = { ...USERS, [ADMINISTRATOR]: [isElasticsearch ? "superuser" : "all_access"] };
  const users = Object.fromEntries(Object.entries(roles).map(([name, held]) => [name, { roles: held }]));
  const policyOf = (definitions: Record<string, Role>): Record<string, string> =>
    isElasticsearch ? elasticsearchPolicy(definitions) : openSearchPolicy(definitions, roles);
  return { setup: { ...SETUP, users }, policy: policyOf(BEFORE), after: policyOf(AFTER), requests: requests() };
}

/** Every habit occurs five times, with the users taking turns. */
function requests(): TrafficRequest[] {
  const all: TrafficRequest[] = [];
  for (let n = 0; n < 5; n++) {
    for (const [user, habits] of Object.entries(HABITS)) {
      for (const [method, path, body] of habits.flatMap((habit) => habit(n))) {
        all.push({ id: `h${String(all.length + 1).padStart(3, "0")}`, user, method, path, body });
      }
    }
  }
  return all;
}

function mapValues<From, To>(object: Record<string, From>, change: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}

const asFile = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

function elasticsearchPolicy(roles: Record<string, Role>): Record<string, string> {
  const bodies = mapValues(roles, ({ cluster, entries }) => ({
    cluster: cluster[0],
    indices: entries.map(({ names, privileges, query, hidden }) => ({
      names,
      privileges: privileges[0],
      query: query && JSON.stringify(query),
      field_security: hidden && { grant: ["*"], except: [hidden] },
    })),
  }));
  return { "roles.json": asFile(bodies) };
}

function openSearchPolicy(roles: Record<string, Role>, users: Record<string, string[]>): Record<string, string> {
  const bodies = mapValues(roles, ({ cluster, entries }) => ({
    cluster_permissions: cluster[1],
    index_permissions: entries.map(({ names, privileges, query, hidden }) => ({
      index_patterns: names,
      allowed_actions: privileges[1],
      dls: query && JSON.stringify(query),
      fls: hidden && [`~${hidden}`],
      masked_fields: hidden && ["region"],
    })),
  }));
  const meta = (type: string): object => ({ _meta: { type, config_version: 2 } });
  return {
    "roles.json": asFile({ ...meta("roles"), ...bodies }),
    "internal_users.json": asFile({
      ...meta("internalusers"),
      ...mapValues(users, (held) => ({ opendistro_security_roles: held })),
    }),
  };
}

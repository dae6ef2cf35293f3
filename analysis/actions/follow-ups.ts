// One REST call can need several actions, and a server names only the first that it refuses. This lists the others.
// The tests compare these tables with the checks in the gateway's route table.

import type { Dialect } from "../../bindings/index.js";

const SEARCH = "indices:data/read/search";
const SCROLL = "indices:data/read/scroll";
const INDEX = "indices:data/write/index";
const UPDATE = "indices:data/write/update";
const DELETE = "indices:data/write/delete";
const BULK = "indices:data/write/bulk";
const SHARD_BULK = "indices:data/write/bulk[s]";

type Table = Readonly<Record<string, readonly string[]>>;

const EVERY_DIALECT: Table = {
  [INDEX]: [BULK],
  [UPDATE]: [BULK, INDEX],
  [DELETE]: [BULK],
  [BULK]: [SHARD_BULK],
  [SHARD_BULK]: [BULK],
  "indices:data/write/delete/byquery": [SEARCH, SCROLL, DELETE],
  "indices:data/write/update/byquery": [SEARCH, SCROLL, INDEX],
  "indices:data/read/mget": ["indices:data/read/mget[shard]"],
  "indices:data/read/mget[shard]": ["indices:data/read/mget"],
  "indices:data/read/mtv": ["indices:data/read/mtv[shard]"],
  "indices:data/read/msearch": [SEARCH],
  "indices:data/read/msearch/template": ["indices:data/read/msearch"],
  "indices:data/read/search/template": [SEARCH],
  "indices:admin/rollover": ["indices:monitor/stats"],
};

const SEARCH_GUARD_AND_OPENSEARCH: Table = {
  [SCROLL]: ["indices:data/read/scroll/clear"],
  "indices:admin/refresh": ["indices:admin/refresh[s]"],
  "indices:admin/flush": ["indices:admin/flush[s]"],
  "indices:admin/close": ["indices:admin/close[s]"],
  "indices:admin/analyze": ["indices:admin/analyze[s]"],
  "indices:admin/mappings/fields/get": ["indices:admin/mappings/fields/get[index]"],
  "indices:data/read/field_caps": ["indices:data/read/field_caps[index]"],
};

/** The actions that the server goes on to check, without those given. */
export function followUpsOf(actions: readonly string[], dialect: Dialect): string[] {
  const tables = dialect === "elasticsearch" ? [EVERY_DIALECT] : [EVERY_DIALECT, SEARCH_GUARD_AND_OPENSEARCH];
  const all = new Set(actions);
  // The loop also visits the actions that it adds.
  for (const action of all) {
    for (const table of tables) if (Object.hasOwn(table, action)) for (const next of table[action]) all.add(next);
  }

  // Where the kind of write is not given, assume the usual one: indexing a document under its own id.
  const hasAny = (prefix: string): boolean => [...all].some((action) => action.startsWith(prefix));
  if (all.has(BULK) && ![INDEX, UPDATE, DELETE].some(hasAny)) all.add(INDEX);
  if (dialect === "elasticsearch" && all.has(INDEX) && !hasAny(`${INDEX}:op_type/`)) all.add(`${INDEX}:op_type/index`);
  return [...all].filter((action) => !actions.includes(action));
}

/** The actions that these need only for some data: a document for a new index, or one with a new field. */
export function conditionalActionsOf(actions: readonly string[], dialect: Dialect): string[] {
  if (!actions.some((action) => action.startsWith(INDEX))) return [];
  if (dialect === "elasticsearch") return ["indices:admin/auto_create", "indices:admin/mapping/auto_put"];
  return ["indices:admin/create", "indices:admin/mapping/put"];
}

/** These accompany every kind of write, so they say nothing about which privilege is meant. */
export function accompaniesWrites(action: string): boolean {
  return action === BULK || action === SHARD_BULK || action === "indices:admin/mapping/put";
}

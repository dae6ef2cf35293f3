// Adds a grant to a role as it is written, with the least change to what is there.

import type { Dialect, Json, JsonObject } from "../../bindings/index.js";
import { isSame } from "../edit/rewrite.js";
import { isMap } from "../edit/write-value.js";
import type { MissingGrant } from "./missing-grant.js";

interface RoleKeys {
  readonly cluster: string;
  readonly indices: string;
  readonly names: string;
  readonly privileges: string;
  readonly restrictions: readonly string[];
}

const ELASTICSEARCH: RoleKeys = {
  cluster: "cluster",
  indices: "indices",
  names: "names",
  privileges: "privileges",
  restrictions: ["query", "field_security"],
};
const SEARCH_GUARD_7: RoleKeys = {
  cluster: "cluster_permissions",
  indices: "index_permissions",
  names: "index_patterns",
  privileges: "allowed_actions",
  restrictions: ["dls", "fls", "masked_fields"],
};

/**
 * Changes `role`, and gives what was added as a role of its own. `model` is a pattern of the role: the new entry gets
 * the restrictions of the entry that has it.
 */
export function addGrant(role: JsonObject, grant: MissingGrant, dialect: Dialect, model?: string): JsonObject {
  if (dialect === "search-guard-6") return addToVersion1Role(role, grant);
  const keys = dialect === "elasticsearch" ? ELASTICSEARCH : SEARCH_GUARD_7;
  const { cluster, names, privileges, runAs, remote } = grant;
  const added: JsonObject = {};

  if (runAs !== undefined) added.run_as = [runAs];
  if (cluster.length > 0 && remote === undefined) added[keys.cluster] = [...cluster];
  if (cluster.length > 0 && remote !== undefined)
    added.remote_cluster = [{ clusters: [remote], privileges: [...cluster] }];
  for (const [key, items] of Object.entries(added)) append(role, key, listOf(items));
  if (names.length === 0) return added;

  const key = remote === undefined ? keys.indices : "remote_indices";
  const entries = listOf(role[key]).filter(isMap);
  const modelEntry = entries.find((each) => listOf(each[keys.names]).includes(model ?? null)) ?? {};
  const entry: JsonObject = {
    ...(remote === undefined ? {} : { clusters: [remote] }),
    [keys.names]: [...names],
    [keys.privileges]: [...privileges],
    ...Object.fromEntries(settingsOf(modelEntry).filter(([each]) => keys.restrictions.includes(each))),
    ...(grant.isRestricted ? { allow_restricted_indices: true } : {}),
  };

  const differsOnlyIn = (only: string): JsonObject | undefined =>
    entries.find((each) => isSame(settingsWithout(each, only), settingsWithout(entry, only)));
  const sameNames = differsOnlyIn(keys.privileges);
  const samePrivileges = differsOnlyIn(keys.names);
  if (sameNames) append(sameNames, keys.privileges, privileges);
  else if (samePrivileges) append(samePrivileges, keys.names, names);
  else append(role, key, [entry]);
  return { ...added, [key]: [entry] };
}

/** Search Guard 6 ends a key at a dot, so its documentation has `?` in the dot's place. */
function addToVersion1Role(role: JsonObject, { cluster, names, privileges }: MissingGrant): JsonObject {
  const added: JsonObject = {};
  if (cluster.length > 0) {
    added.cluster = [...cluster];
    append(role, "cluster", cluster);
  }
  const patterns = names.map((name) => name.replaceAll(".", "?"));
  for (const pattern of patterns) append(mapIn(mapIn(role, "indices"), pattern), "*", privileges);
  if (names.length > 0)
    added.indices = Object.fromEntries(patterns.map((pattern) => [pattern, { "*": [...privileges] }]));
  return added;
}

/** An export spells out the settings that are off or empty. */
function settingsOf(entry: JsonObject): [string, Json][] {
  const isSet = (value: Json): boolean => Boolean(value) && !(Array.isArray(value) && value.length === 0);
  return Object.entries(entry).filter(([, value]) => isSet(value));
}

function settingsWithout(entry: JsonObject, key: string): JsonObject {
  return Object.fromEntries(settingsOf(entry).filter(([each]) => each !== key));
}

/** The servers take one value in place of a list. */
function listOf(value: Json | undefined): Json[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

function append(map: JsonObject, key: string, items: readonly Json[]): void {
  const list = listOf(map[key]);
  list.push(...items.filter((item) => !list.includes(item)));
  map[key] = list;
}

function mapIn(map: JsonObject, key: string): JsonObject {
  const existing = Object.hasOwn(map, key) ? map[key] : undefined;
  const inner = isMap(existing) ? existing : {};
  map[key] = inner;
  return inner;
}

// Reads a role of version 2.

import type { IndexExclusion, IndexGrant, Role, TenantGrant } from "../../model.js";
import type { MapNode, Node } from "../../sources/document.js";
import { expectStrings, get, isAbsent } from "../../sources/read.js";
import type { ActionGroups } from "./action-groups.js";
import type { Context } from "./context.js";
import type { Definition } from "./definitions.js";
import { EXCLUSION_KEYS, FLAGS, ROLE_KEYS, readKeys } from "./keys.js";
import { readIndexPattern, readVariablePattern } from "./patterns.js";
import { readRestrictions } from "./restrictions.js";

const INDEX_KEYS = ["index_patterns", "allowed_actions", "dls", "fls", "masked_fields"];
const TENANT_KEYS = ["tenant_patterns", "allowed_actions"];
const INDEX_EXCLUSION_KEYS = ["index_patterns", "actions"];

export function emptyRole({ name, place, builtIn }: Pick<Role, "name" | "place" | "builtIn">): Role {
  const none = { cluster: [], indices: [], runAs: [], applications: [], tenants: [] };
  return { name, place, builtIn, ...none, clusterExclusions: [], indexExclusions: [] };
}

export function readRole(definition: Definition, groups: ActionGroups, context: Context): Role {
  const keys = [...ROLE_KEYS[2], ...(context.dialect === "opensearch" ? [] : EXCLUSION_KEYS), ...FLAGS];
  const role = readKeys(definition.body, keys, `role \`${definition.name}\``, 2, context);
  const entries = (key: string, known: readonly string[]): MapNode[] =>
    itemsOf(get(role, key)).flatMap((item) => readKeys(item, known, `an entry of \`${key}\``, 2, context) ?? []);
  const privileges = (key: string) => groups.privileges(get(role, key), `\`${key}\``);

  return {
    ...emptyRole(definition),
    cluster: privileges("cluster_permissions").map((privilege) => ({ privilege })),
    indices: entries("index_permissions", INDEX_KEYS).map((entry) => readIndexGrant(entry, groups, context)),
    tenants: entries("tenant_permissions", TENANT_KEYS).map((entry) => readTenantGrant(entry, groups, context)),
    clusterExclusions: privileges("exclude_cluster_permissions"),
    indexExclusions: entries("exclude_index_permissions", INDEX_EXCLUSION_KEYS).map((entry) =>
      readIndexEntry(entry, "actions", groups, context),
    ),
  };
}

function itemsOf(node: Node | undefined): readonly Node[] {
  if (isAbsent(node)) return [];
  return node.kind === "list" ? node.items : [node];
}

function readIndexEntry(entry: MapNode, actionsKey: string, groups: ActionGroups, context: Context): IndexExclusion {
  const patterns = expectStrings(get(entry, "index_patterns"), "`index_patterns`", context.report);
  return {
    place: entry.place,
    names: patterns.map((pattern) => readIndexPattern(pattern, context)),
    privileges: groups.privileges(get(entry, actionsKey), `\`${actionsKey}\``),
  };
}

function readIndexGrant(entry: MapNode, groups: ActionGroups, context: Context): IndexGrant {
  const written = { query: get(entry, "dls"), fields: get(entry, "fls"), masks: get(entry, "masked_fields") };
  return {
    ...readIndexEntry(entry, "allowed_actions", groups, context),
    ...readRestrictions(written, context),
    coversRestricted: true,
  };
}

function readTenantGrant(entry: MapNode, groups: ActionGroups, context: Context): TenantGrant {
  const patterns = expectStrings(get(entry, "tenant_patterns"), "`tenant_patterns`", context.report);
  const privileges = groups.privileges(get(entry, "allowed_actions"), "`allowed_actions`");
  return {
    place: entry.place,
    tenants: patterns.map((pattern) => readVariablePattern(pattern, context)),
    level: groups.writesTenants(privileges) ? "RW" : "RO",
    isFallback: false,
  };
}

// Reads a role of version 2.

import { type IndexExclusion, type IndexGrant, isRestricted, type Role, type TenantGrant } from "../../model.js";
import type { MapNode, Node } from "../../sources/document.js";
import { expectList, expectStrings, get, isAbsent, type Text } from "../../sources/read.js";
import type { ActionGroups } from "./action-groups.js";
import type { Context } from "./context.js";
import type { Definition } from "./definitions.js";
import { EXCLUSION_KEYS, FLAGS, ROLE_KEYS, readKeys } from "./keys.js";
import { readExclusionPattern, readIndexPattern, readTenantPattern } from "./patterns.js";
import { readRestrictions } from "./restrictions.js";
import { withSlots } from "./slots.js";
import { explicitPermissions, type TenantEntry, tenantActions } from "./unevaluated.js";

const INDEX_KEYS = ["index_patterns", "allowed_actions", "dls", "fls", "masked_fields"];
const TENANT_KEYS = ["tenant_patterns", "allowed_actions"];
const INDEX_EXCLUSION_KEYS = ["index_patterns", "actions"];

export function emptyRole({ name, place, builtIn }: Pick<Role, "name" | "place" | "builtIn">): Role {
  const none = { cluster: [], indices: [], runAs: [], applications: [], tenants: [] };
  return { name, place, builtIn, ...none, clusterExclusions: [], indexExclusions: [] };
}

export function readRole(definition: Definition, groups: ActionGroups, context: Context): Role {
  const keys = [...ROLE_KEYS[2], ...(context.dialect === "opensearch" ? [] : EXCLUSION_KEYS), ...FLAGS[2]];
  const role = readKeys(definition.body, keys, `role \`${definition.name}\``, 2, context);
  const entries = (key: string, known: readonly string[]): MapNode[] =>
    itemsOf(get(role, key), key, context).flatMap(
      (item) => readKeys(item, known, `an entry of \`${key}\``, 2, context) ?? [],
    );
  const privileges = (key: string) => groups.privileges(get(role, key), `\`${key}\``);

  const indices = entries("index_permissions", INDEX_KEYS).map((entry) => readIndexGrant(entry, groups, context));
  const onCluster = privileges("cluster_permissions");
  const tenants = entries("tenant_permissions", TENANT_KEYS).map((entry) => readTenantEntry(entry, groups, context));

  return {
    ...emptyRole(definition),
    cluster: onCluster.map((privilege) => ({ privilege })),
    indices: context.product.restrictions === "by-slot" ? withSlots(indices) : indices,
    tenants: tenants.map(({ grant }) => grant),
    unevaluated:
      context.dialect === "opensearch"
        ? explicitPermissions(onCluster, indices, groups)
        : tenantActions(tenants, groups),
    clusterExclusions: privileges("exclude_cluster_permissions"),
    indexExclusions: entries("exclude_index_permissions", INDEX_EXCLUSION_KEYS).map((entry) =>
      readExclusion(entry, groups, context),
    ),
  };
}

function itemsOf(node: Node | undefined, key: string, { report }: Context): readonly Node[] {
  return isAbsent(node) ? [] : (expectList(node, `\`${key}\``, report)?.items ?? []);
}

function readIndexGrant(entry: MapNode, groups: ActionGroups, context: Context): IndexGrant {
  const written = { query: get(entry, "dls"), fields: get(entry, "fls"), masks: get(entry, "masked_fields") };
  const grant = {
    place: entry.place,
    names: textsOf(entry, "index_patterns", context).map((pattern) => readIndexPattern(pattern, context)),
    privileges: groups.privileges(get(entry, "allowed_actions"), "`allowed_actions`"),
    ...readRestrictions(written, context),
    coversRestricted: true,
  };
  if (context.product.restrictions === "by-resolved-key" && isRestricted(grant)) checkResolvable(grant, context);
  return grant;
}

/** The cluster resolves the patterns of a restricted entry as it would a name in a request. */
function checkResolvable({ names }: IndexGrant, { report, product }: Context): void {
  for (const { text, place } of names.filter(({ text }) => text.startsWith("_"))) {
    const effect = text === "_all" ? "grants no index but restricts every one" : "fails the requests of its users";
    const message = `in ${product.release}, a restricted entry with the pattern \`${text}\` ${effect}`;
    report.error(place, "invalid-pattern", message, "write `*`, or remove the pattern");
  }
}

function readExclusion(entry: MapNode, groups: ActionGroups, context: Context): IndexExclusion {
  return {
    place: entry.place,
    names: textsOf(entry, "index_patterns", context).map((pattern) => readExclusionPattern(pattern, context)),
    privileges: groups.privileges(get(entry, "actions"), "`actions`"),
  };
}

function readTenantEntry(entry: MapNode, groups: ActionGroups, context: Context): TenantEntry {
  const privileges = groups.privileges(get(entry, "allowed_actions"), "`allowed_actions`");
  const grant: TenantGrant = {
    place: entry.place,
    tenants: textsOf(entry, "tenant_patterns", context).map((pattern) => readTenantPattern(pattern, context)),
    level: groups.writesTenants(privileges) ? "RW" : "RO",
    isFallback: false,
  };
  return { grant, privileges };
}

function textsOf(entry: MapNode, key: string, { report }: Context): Text[] {
  return expectStrings(get(entry, key), `\`${key}\``, report);
}

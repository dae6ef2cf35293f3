// The Terraform resources that hold policy, and how each differs from the body that the server takes.

import { changeEntries, listNode, mapNode, withoutKeys, withValue } from "../../sources/build.js";
import type { MapEntry, Node } from "../../sources/document.js";
import { parseJson } from "../../sources/json.js";
import { entriesOf, fromJson, get, isAbsent, stringOf } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { Source } from "../../sources/source.js";
import { OPENSEARCH_API } from "../adapter.js";

export interface ResourceType {
  /** The attribute that holds the name. */
  readonly nameKey: string;
  /** The path of the request that creates it, up to the name. */
  readonly api: string;
}

const TYPES = new Map<string, ResourceType>([
  ["elasticstack_elasticsearch_security_role", { nameKey: "name", api: "_security/role" }],
  ["elasticstack_elasticsearch_security_role_mapping", { nameKey: "name", api: "_security/role_mapping" }],
  ["elasticstack_elasticsearch_security_user", { nameKey: "username", api: "_security/user" }],
  ["elasticstack_elasticsearch_security_api_key", { nameKey: "name", api: "_security/api_key" }],
  ["elasticstack_kibana_security_role", { nameKey: "name", api: "api/security/role" }],
  ["elasticsearch_xpack_role", { nameKey: "role_name", api: "_security/role" }],
  ["elasticsearch_xpack_role_mapping", { nameKey: "role_mapping_name", api: "_security/role_mapping" }],
  ["elasticsearch_xpack_user", { nameKey: "username", api: "_security/user" }],
  ["opensearch_role", { nameKey: "role_name", api: `${OPENSEARCH_API}/roles` }],
  ["opensearch_roles_mapping", { nameKey: "role_name", api: `${OPENSEARCH_API}/rolesmapping` }],
  ["opensearch_dashboard_tenant", { nameKey: "tenant_name", api: `${OPENSEARCH_API}/tenants` }],
  ["opensearch_user", { nameKey: "username", api: `${OPENSEARCH_API}/internalusers` }],
]);

/** Attributes that are the provider's own, or secrets. No decision depends on them. */
const IGNORED_ATTRIBUTES = [
  /^(?:id|description|timeouts|\w+_connection|password\w*)$/,
  // Of a tenant, and of an API key.
  /^(?:index|key_id|api_key|encoded|expiration\w*|type)$/,
];
const JSON_ATTRIBUTES = ["global", "metadata", "rules", "role_templates", "role_descriptors"];
/** Blocks that occur once. Older providers write them as a list of one. */
const SINGLE_BLOCKS = ["field_security", "elasticsearch"];
const SERVER_KEYS = new Map([
  ["document_level_security", "dls"],
  ["field_level_security", "fls"],
  ["fullname", "full_name"],
]);

export const RESOURCE_TYPE_SIGN =
  /\b(?:elasticstack|elasticsearch|opensearch)_\w*(?:role|roles?_mapping|tenant|user|api_key)\b/;

/** Undefined for a type that holds no policy. */
export function resourceTypeOf(type: string): ResourceType | undefined {
  const current = type.replace(/^elasticsearch_(?:opensearch|opendistro)_/, "opensearch_");
  return TYPES.get(current.replace(/^opensearch_(?:kibana|dashboards)_tenant$/, "opensearch_dashboard_tenant"));
}

export function isIgnoredAttribute(name: string): boolean {
  return IGNORED_ATTRIBUTES.some((pattern) => pattern.test(name));
}

/** An attribute that is not known here stays in the body, so that the dialect refuses it. Throws a `SourceError`. */
export function bodyOf(values: Node, { nameKey, api }: ResourceType, report: Report): Node {
  const attributes = changeEntries(values, (entry) => (isIgnoredAttribute(entry.key) ? undefined : entry));
  const body = changeEntries(asServerValue(attributes), (entry) => withParsedJson(entry, report));
  if (api === "_security/api_key") return body;
  const unnamed = withoutKeys(body, [nameKey]);
  const needsEnabled = api === "_security/role_mapping" && get(body, "enabled") === undefined;
  return needsEnabled ? withValue(unnamed, "enabled", fromJson(true, body.place)) : unnamed;
}

function withParsedJson(entry: MapEntry, report: Report): MapEntry | undefined {
  const text = JSON_ATTRIBUTES.includes(entry.key) ? stringOf(entry.value) : undefined;
  if (text === undefined) return entry;
  const value = parseJson(Source.within(entry.value.place, text), report);
  return isUnset(value) ? undefined : { ...entry, value };
}

function isUnset(node: Node): boolean {
  return isAbsent(node) || stringOf(node) === "" || (node.kind === "list" && node.items.length === 0);
}

function asServerValue(node: Node): Node {
  if (node.kind === "list") return { ...node, items: node.items.map(asServerValue) };
  return changeEntries(node, ({ key, place, value }) => {
    if (isUnset(value)) return undefined;
    // The keys and values of a user's attributes are not Terraform's.
    if (key === "attributes") return { key, place, value };
    return { key: SERVER_KEYS.get(key) ?? key, place, value: asServerBlock(key, asServerValue(value)) };
  });
}

function asServerBlock(key: string, node: Node): Node {
  if (key === "feature" && node.kind === "list") {
    const features = node.items.map((item) => [stringOf(get(item, "name")) ?? "", get(item, "privileges")]);
    return mapNode(Object.fromEntries(features), node.place);
  }
  const block = SINGLE_BLOCKS.includes(key) && node.kind === "list" && node.items.length === 1 ? node.items[0] : node;
  // A block that grants no field shows none. Dropping it would show them all.
  const grantsNoField = key === "field_security" && entriesOf(block).length === 0;
  return grantsNoField ? mapNode({ grant: listNode([], block.place) }, block.place) : block;
}

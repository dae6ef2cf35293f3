// Reports, by name, the settings under which a server decides by rules that rolecast does not have.

import type { Document, Node } from "../sources/document.js";
import { entriesOf, get } from "../sources/read.js";
import type { Report } from "../sources/report.js";
import { isNodeFile, nodeSettings } from "./search-guard/node-settings.js";
import type { NodeSetting } from "./search-guard/setting-values.js";
import { plainText } from "./search-guard/values.js";

interface Unsupported {
  /** A dotted path, in which `*` stands for any one key. */
  readonly key: string;
  /** The value that is not supported. If this is absent, it is any value that is not empty. */
  readonly value?: string;
  /** Completes "with it, the server ...". */
  readonly effect: string;
  /** Set where ignoring the setting would grant what the server refuses. The others get a warning. */
  readonly isError?: boolean;
}

/** In the `dynamic` section of the configuration of Search Guard or OpenSearch. */
const DYNAMIC_SETTINGS: readonly Unsupported[] = [
  { key: "support_aliases_in_index_privileges", value: "false", effect: "ignores grants on aliases", isError: true },
  { key: "privileges_evaluation_type", value: "v4", effect: "decides by other rules", isError: true },
  {
    key: "respect_request_indices_options",
    value: "true",
    effect: "checks only the indices that a request's `expand_wildcards` reaches",
  },
];

const SHARES_RESOURCES = "also checks with whom a plugin's resource is shared";

/** The node and cluster settings of Search Guard and OpenSearch, without the product's prefix. */
const PLUGIN_SETTINGS: readonly Unsupported[] = [
  { key: "dls.write_blocked", value: "true", effect: "refuses writes by users with restrictions", isError: true },
  { key: "compliance.immutable_indices", effect: "refuses updates and deletions in those indices", isError: true },
  { key: "enable_snapshot_restore_privilege", value: "false", effect: "lets no role restore snapshots", isError: true },
  {
    key: "unsupported.load_static_resources",
    value: "false",
    effect: "has no static roles or action groups",
    isError: true,
  },
  { key: "disabled", value: "true", effect: "allows every request" },
  { key: "ssl_only", value: "true", effect: "allows every request" },
  { key: "enterprise_modules_enabled", value: "false", effect: "shows every document and field" },
  {
    key: "filter_securityindex_from_all_requests",
    value: "true",
    effect: "leaves its security index out of a change to all indices, instead of refusing the change",
  },
  {
    key: "unsupported.restore.securityindex.enabled",
    value: "true",
    effect: "lets users close and restore its security index",
  },
  { key: "experimental.resource_sharing.enabled", value: "true", effect: SHARES_RESOURCES },
  { key: "resource_sharing.enabled", value: "true", effect: SHARES_RESOURCES },
];

const ELASTICSEARCH_SETTINGS: readonly Unsupported[] = [
  {
    key: "xpack.security.dls_fls.enabled",
    value: "false",
    effect: "does not use roles that have document-level or field-level security as they are written",
    isError: true,
  },
  { key: "xpack.security.enabled", value: "false", effect: "allows every request" },
  { key: "xpack.security.authc.anonymous.roles", effect: "gives those roles to every user, logged in or not" },
  {
    key: "xpack.security.authc.realms.*.*.unmapped_groups_as_roles",
    value: "true",
    effect: "takes the names of groups that no mapping lists as role names",
  },
  {
    key: "xpack.security.operator_privileges.enabled",
    value: "true",
    effect: "lets only operator users run some cluster actions",
  },
];

/** For Search Guard and OpenSearch. */
export function checkPluginSettings(dynamic: Node | undefined, node: NodeSetting, report: Report): void {
  for (const setting of DYNAMIC_SETTINGS) check(setting, get(dynamic, setting.key), report);
  for (const setting of PLUGIN_SETTINGS) check(setting, node(...setting.key.split(".")), report);
}

export function checkElasticsearchSettings(documents: readonly Document[], report: Report): void {
  const roots = documents.filter(isNodeFile).map(nodeSettings);
  for (const setting of ELASTICSEARCH_SETTINGS) {
    for (const found of setting.key.split(".").reduce(valuesUnder, roots)) check(setting, found, report);
  }
}

function valuesUnder(maps: readonly Node[], key: string): Node[] {
  const entries = maps.flatMap(entriesOf).filter((entry) => key === "*" || entry.key === key);
  return entries.map(({ value }) => value);
}

function check({ key, value, effect, isError }: Unsupported, found: Node | undefined, report: Report): void {
  if (found === undefined || !hasValue(found, value)) return;
  const setting = value === undefined ? key : `${key}: ${value}`;
  const message = `\`${setting}\` is not supported: with it, the server ${effect}`;
  if (isError) {
    const help = "to get answers that ignore the setting, remove it from this copy of the file";
    report.error(found.place, "unsupported-setting", message, help);
  } else {
    report.warn(found.place, "unsupported-setting", message, "rolecast answers as if it were not set");
  }
}

function hasValue(node: Node, value: string | undefined): boolean {
  if (value !== undefined) return plainText(node)?.toLowerCase() === value;
  return node.kind === "list" ? node.items.length > 0 : Boolean(plainText(node));
}

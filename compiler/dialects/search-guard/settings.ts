// Reads the settings that bear on decisions, from the node's file and from the configuration's `dynamic` section.

import { ANY_STRING, literal, type Syntax, union } from "../../patterns/syntax.js";
import type { Document, Node } from "../../sources/document.js";
import { expectString, expectStrings, get, isAbsent, wrongType } from "../../sources/read.js";
import { listOf } from "../../sources/suggest.js";
import type { Context } from "./context.js";
import { isNodeFile, nodeSettings } from "./node-settings.js";
import { anyOf, readPattern, tablePatterns } from "./patterns.js";
import { plainText } from "./values.js";

/** The first of each is the default. */
const RESOLUTIONS = ["MAPPING_ONLY", "BACKENDROLES_ONLY", "BOTH"] as const;
const HOSTS_MODES = ["ip-only", "ip-hostname", "ip-hostname-lookup"] as const;
const FILTERED_ALIAS_MODES = ["warn", "nowarn", "disallow"] as const;

/** Values under which a server decides by rules that rolecast does not have. */
const UNSUPPORTED_VALUES = { support_aliases_in_index_privileges: "false", privileges_evaluation_type: "v4" };

export interface Settings {
  readonly resolution: (typeof RESOLUTIONS)[number];
  readonly hostsMode: (typeof HOSTS_MODES)[number];
  readonly spansRoles: boolean;
  readonly narrows: boolean;
  readonly narrowsToEmpty: boolean;
  readonly refusesSeveralFilters: boolean;
  readonly emptyOverridesAll: boolean;
  readonly hasPrivateTenant: boolean;
  readonly protectedNames: Syntax;
  readonly protectedActions: Syntax;
}

/** Finds a key of the node's file, below the product's prefix. */
type NodeSetting = (...path: string[]) => Node | undefined;

export function readSettings(documents: readonly Document[], dynamic: Node | undefined, context: Context): Settings {
  const { dialect, product } = context;
  const nodeFiles = documents.filter(isNodeFile).map(nodeSettings);
  const roots = product.settingPrefixes.flatMap((prefix) => nodeFiles.map((file) => get(file, ...prefix.split("."))));
  const node: NodeSetting = (...path) => roots.map((root) => get(root, ...path)).find(Boolean);
  const flag = (...path: string[]): boolean | undefined => readFlag(get(dynamic, ...path), context);
  const isVersion6 = dialect === "search-guard-6";
  refuseUnsupported(dynamic, context);

  return {
    resolution: readChoice(node("roles_mapping_resolution"), RESOLUTIONS, context),
    hostsMode: readChoice(get(dynamic, "hosts_resolver_mode"), HOSTS_MODES, context),
    spansRoles: dialect === "opensearch" || (flag("multi_rolespan_enabled") ?? !isVersion6),
    narrows: Boolean(flag("do_not_fail_on_forbidden") || (isVersion6 && flag("kibana", "do_not_fail_on_forbidden"))),
    narrowsToEmpty: !isVersion6 && flag("do_not_fail_on_forbidden_empty") === true,
    refusesSeveralFilters:
      readChoice(get(dynamic, "filtered_alias_mode"), FILTERED_ALIAS_MODES, context) === "disallow",
    emptyOverridesAll: !isVersion6 && readFlag(node("dfm_empty_overrides_all"), context) === true,
    hasPrivateTenant: dialect !== "opensearch" || (flag("kibana", "private_tenant_enabled") ?? true),
    ...readProtection(node, context),
  };
}

function refuseUnsupported(dynamic: Node | undefined, { report }: Context): void {
  for (const [key, unsupported] of Object.entries(UNSUPPORTED_VALUES)) {
    const value = get(dynamic, key);
    if (value === undefined || plainText(value)?.toLowerCase() !== unsupported) continue;
    report.error(value.place, "unsupported-setting", `\`${key}: ${unsupported}\` is not supported`);
  }
}

/** The server lets some roles past two of these settings. We let none, and say so. */
function readProtection(node: NodeSetting, context: Context): Pick<Settings, "protectedNames" | "protectedActions"> {
  const { report, product, dialect } = context;
  const isOn = (...path: string[]): boolean =>
    dialect === "opensearch" && readFlag(node(...path, "enabled"), context) === true;
  const warnOfRefusal = (setting: Node | undefined, message: string): void => {
    if (setting) report.warn(setting.place, "stricter-than-server", message, "leave those requests to the server");
  };

  const configIndex = readText(node("config_index_name"), context) ?? product.configIndex;
  const guarded = ["system_indices", "protected_indices"]
    .filter((kind) => isOn(kind))
    .flatMap((kind) => expectStrings(node(kind, "indices"), `\`${kind}.indices\``, report));
  if (isOn("protected_indices")) {
    warnOfRefusal(
      node("protected_indices", "roles"),
      "rolecast refuses changes to protected indices to these roles too",
    );
  }
  const needsPermission = isOn("system_indices", "permission");
  if (needsPermission) {
    const message = "rolecast refuses every action on system indices, even with `system:admin/system_index`";
    warnOfRefusal(node("system_indices", "permission", "enabled"), message);
  }
  return {
    protectedNames: union([literal(configIndex), anyOf(guarded.map((name) => readPattern(name, context)))]),
    protectedActions: needsPermission ? ANY_STRING : tablePatterns(product.protectedActions),
  };
}

function readText(node: Node | undefined, { report }: Context): string | undefined {
  const written = isAbsent(node) ? undefined : expectString(node, "this setting", report);
  if (!written?.text.includes("${")) return written?.text;
  const message = "this setting takes a value from the server's environment";
  report.error(written.place, "environment-variable", message, "put that value in its place");
  return undefined;
}

/** The servers take `"true"` for `true`. */
function readFlag(node: Node | undefined, context: Context): boolean | undefined {
  const text = readText(node, context);
  if (node === undefined || text === undefined) return undefined;
  if (text === "true" || text === "false") return text === "true";
  return wrongType(node, "this setting", "`true` or `false`", context.report);
}

/** Case does not count, and the servers fall back on the default. */
function readChoice<T extends string>(node: Node | undefined, choices: readonly T[], context: Context): T {
  const text = readText(node, context);
  const chosen = choices.find((choice) => choice.toLowerCase() === text?.toLowerCase());
  if (node !== undefined && text !== undefined && chosen === undefined) {
    const message = `the server does not know this value, and uses \`${choices[0]}\``;
    context.report.warn(node.place, "unknown-setting-value", message, `expected ${listOf(choices)}`);
  }
  return chosen ?? choices[0];
}

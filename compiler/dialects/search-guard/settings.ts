// Reads the settings that bear on decisions, from the node's file and from the configuration's `dynamic` section.

import { ANY_STRING, literal, type Syntax, union } from "../../patterns/syntax.js";
import type { Document, Node } from "../../sources/document.js";
import { expectStrings, get } from "../../sources/read.js";
import { clusterSettings } from "../cluster-file.js";
import { checkPluginSettings } from "../unsupported-settings.js";
import type { Context } from "./context.js";
import { isNodeFile, nodeSettings } from "./node-settings.js";
import { anyOf, readPattern, tablePatterns } from "./patterns.js";
import { type NodeSetting, readChoice, readFlag, readText } from "./setting-values.js";

/** The first of each is the default. */
const RESOLUTIONS = ["MAPPING_ONLY", "BACKENDROLES_ONLY", "BOTH"] as const;
const HOSTS_MODES = ["ip-only", "ip-hostname", "ip-hostname-lookup"] as const;
const FILTERED_ALIAS_MODES = ["warn", "nowarn", "disallow"] as const;

export interface Settings {
  readonly resolution: (typeof RESOLUTIONS)[number];
  readonly hostsMode: (typeof HOSTS_MODES)[number];
  readonly spansRoles: boolean;
  readonly hasOldEvaluator: boolean;
  readonly narrows: boolean;
  readonly narrowsToEmpty: boolean;
  readonly refusesSeveralFilters: boolean;
  readonly emptyOverridesAll: boolean;
  readonly hasPrivateTenant: boolean;
  readonly protectedNames: Syntax;
  readonly protectedActions: Syntax;
}

export function readSettings(documents: readonly Document[], dynamic: Node | undefined, context: Context): Settings {
  const { dialect, product } = context;
  const nodeFiles = documents.filter(isNodeFile).map(nodeSettings);
  const sources = [...clusterSettings(documents).map((root) => nodeSettings({ root })), ...nodeFiles];
  const roots = product.settingPrefixes.flatMap((prefix) => sources.map((file) => get(file, ...prefix.split("."))));
  const node: NodeSetting = (...path) => roots.map((root) => get(root, ...path)).find(Boolean);
  const flag = (...path: string[]): boolean | undefined => readFlag(get(dynamic, ...path), context);
  const isVersion6 = dialect === "search-guard-6";
  checkPluginSettings(dynamic, node, context.report);

  return {
    resolution: readChoice(node("roles_mapping_resolution"), RESOLUTIONS, context),
    hostsMode: readChoice(get(dynamic, "hosts_resolver_mode"), HOSTS_MODES, context),
    ...readEvaluator(dynamic, node, nodeFiles.length > 0, context),
    narrows: Boolean(flag("do_not_fail_on_forbidden") || (isVersion6 && flag("kibana", "do_not_fail_on_forbidden"))),
    narrowsToEmpty: !isVersion6 && flag("do_not_fail_on_forbidden_empty") === true,
    refusesSeveralFilters:
      readChoice(get(dynamic, "filtered_alias_mode"), FILTERED_ALIAS_MODES, context) === "disallow",
    emptyOverridesAll: !isVersion6 && readFlag(node("dfm_empty_overrides_all"), context) === true,
    hasPrivateTenant: dialect !== "opensearch" || (flag("kibana", "private_tenant_enabled") ?? true),
    ...readProtection(node, context),
  };
}

/** OpenSearch 2.19 has two evaluators, and only the older one follows `multi_rolespan_enabled`. */
function readEvaluator(
  dynamic: Node | undefined,
  node: NodeSetting,
  hasNodeFile: boolean,
  context: Context,
): Pick<Settings, "spansRoles" | "hasOldEvaluator"> {
  const { dialect, product, chosen, report } = context;
  const setting = get(dynamic, "multi_rolespan_enabled");
  const spansRoles = readFlag(setting, context) ?? dialect !== "search-guard-6";
  if (dialect !== "opensearch") return { spansRoles, hasOldEvaluator: false };

  const { newEvaluatorSince } = product;
  const isSwitchedOn = readFlag(node("privileges_evaluation", "use_legacy_impl"), context) === true;
  if (newEvaluatorSince !== undefined && (chosen.minor < newEvaluatorSince || isSwitchedOn)) {
    return { spansRoles, hasOldEvaluator: true };
  }
  if (spansRoles || setting === undefined) return { spansRoles: true, hasOldEvaluator: false };

  if (newEvaluatorSince !== undefined && !hasNodeFile) {
    const message = `${chosen.release.label} follows \`multi_rolespan_enabled: false\` only with \`use_legacy_impl\`, and rolecast assumes that this is set`;
    report.warn(setting.place, "stricter-than-server", message, "add the node's `opensearch.yml` to the policy");
    return { spansRoles: false, hasOldEvaluator: false };
  }
  const message = `${chosen.release.label} ignores \`multi_rolespan_enabled: false\`, but releases before 2.19 follow it`;
  const help = "remove it, or name an older cluster's version with `--release` or the `release` option";
  report.warn(setting.place, "ignored-setting", message, help);
  return { spansRoles: true, hasOldEvaluator: false };
}

/** Two of these settings exempt some roles. rolecast exempts none, and says so. */
function readProtection(node: NodeSetting, context: Context): Pick<Settings, "protectedNames" | "protectedActions"> {
  const { report, product, dialect } = context;
  const isOn = (...path: string[]): boolean =>
    dialect === "opensearch" && readFlag(node(...path, "enabled"), context) === true;
  const warnOfRefusal = (setting: Node | undefined, message: string): void => {
    if (setting)
      report.warn(setting.place, "stricter-than-server", message, "ask the cluster itself about those indices");
  };

  const configIndex = readText(node("config_index_name"), context) ?? product.configIndex;
  const guarded = ["system_indices", "protected_indices"]
    .filter((kind) => isOn(kind))
    .flatMap((kind) => expectStrings(node(kind, "indices"), `\`${kind}.indices\``, report));
  if (isOn("protected_indices")) {
    warnOfRefusal(
      node("protected_indices", "roles"),
      "rolecast treats protected indices as read-only and empty for these roles too",
    );
  }
  const needsPermission = isOn("system_indices", "permission");
  if (needsPermission) {
    const message = "rolecast refuses every action on system indices, even with `system:admin/system_index`";
    warnOfRefusal(node("system_indices", "permission", "enabled"), message);
  }
  const registered = tablePatterns(isOn("system_indices") ? product.systemIndices : []);
  return {
    protectedNames: union([literal(configIndex), registered, anyOf(guarded.map((name) => readPattern(name, context)))]),
    protectedActions: needsPermission ? ANY_STRING : tablePatterns(product.protectedActions),
  };
}

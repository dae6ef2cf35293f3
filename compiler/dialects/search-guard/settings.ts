// Reads the settings that bear on decisions, from the node's file and from the configuration's `dynamic` section.

import { literal, type Syntax, union } from "../../patterns/syntax.js";
import type { Document, Node } from "../../sources/document.js";
import { expectString, expectStrings, get, isAbsent, wrongType } from "../../sources/read.js";
import { listOf } from "../../sources/suggest.js";
import type { Context } from "./context.js";
import { isNodeFile, nodeSettings } from "./node-settings.js";
import { anyOf, readPattern } from "./patterns.js";

/** The first of each is the default. */
const RESOLUTIONS = ["MAPPING_ONLY", "BACKENDROLES_ONLY", "BOTH"] as const;
const HOSTS_MODES = ["ip-only", "ip-hostname", "ip-hostname-lookup"] as const;
const FILTERED_ALIAS_MODES = ["warn", "nowarn", "disallow"] as const;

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
}

export function readSettings(documents: readonly Document[], dynamic: Node | undefined, context: Context): Settings {
  const { dialect, product, report } = context;
  const nodeFile = documents.filter(isNodeFile).map(nodeSettings);
  const roots = product.settingPrefixes.flatMap((prefix) => nodeFile.map((file) => get(file, ...prefix.split("."))));
  const node = (...path: string[]): Node | undefined => roots.map((root) => get(root, ...path)).find(Boolean);
  const flag = (value: Node | undefined, usual: boolean): boolean => readFlag(value, context) ?? usual;

  if (!flag(get(dynamic, "support_aliases_in_index_privileges"), true)) refuse("support_aliases_in_index_privileges");
  if (get(dynamic, "privileges_evaluation_type")?.kind === "scalar") {
    const type = expectString(get(dynamic, "privileges_evaluation_type"), "it", report);
    if (type?.text.toLowerCase() === "v4") refuse("privileges_evaluation_type");
  }
  function refuse(key: string): void {
    const place = get(dynamic, key)?.place ?? context.builtIn;
    report.error(place, "unsupported-setting", `rolecast does not follow the server with this value of \`${key}\``);
  }

  const configIndex = expectString(node("config_index_name"), "the index's name", report)?.text ?? product.configIndex;
  const guarded = ["system_indices", "protected_indices"]
    .filter((kind) => flag(node(kind, "enabled"), false))
    .flatMap((kind) => expectStrings(node(kind, "indices"), `\`${kind}.indices\``, report));
  const narrowsForKibana =
    dialect === "search-guard-6" && flag(get(dynamic, "kibana", "do_not_fail_on_forbidden"), false);

  return {
    resolution: readChoice(node("roles_mapping_resolution"), RESOLUTIONS, context),
    hostsMode: readChoice(get(dynamic, "hosts_resolver_mode"), HOSTS_MODES, context),
    spansRoles: dialect === "opensearch" || flag(get(dynamic, "multi_rolespan_enabled"), dialect !== "search-guard-6"),
    narrows: flag(get(dynamic, "do_not_fail_on_forbidden"), false) || narrowsForKibana,
    narrowsToEmpty: dialect !== "search-guard-6" && flag(get(dynamic, "do_not_fail_on_forbidden_empty"), false),
    refusesSeveralFilters:
      readChoice(get(dynamic, "filtered_alias_mode"), FILTERED_ALIAS_MODES, context) === "disallow",
    emptyOverridesAll: dialect !== "search-guard-6" && flag(node("dfm_empty_overrides_all"), false),
    hasPrivateTenant: dialect !== "opensearch" || flag(get(dynamic, "kibana", "private_tenant_enabled"), true),
    protectedNames: union([literal(configIndex), anyOf(guarded.map((name) => readPattern(name, context)))]),
  };
}

/** The servers take `"true"` for `true`. */
function readFlag(node: Node | undefined, { report }: Context): boolean | undefined {
  if (isAbsent(node)) return undefined;
  const text = node.kind === "scalar" ? String(node.value) : "";
  return /^(?:true|false)$/.test(text) ? text === "true" : wrongType(node, "this setting", "`true` or `false`", report);
}

/** Case does not count, and the servers fall back on the default. */
function readChoice<T extends string>(node: Node | undefined, choices: readonly T[], { report }: Context): T {
  const written = isAbsent(node) ? undefined : expectString(node, "this setting", report);
  const chosen = choices.find((choice) => choice.toLowerCase() === written?.text.toLowerCase());
  if (written !== undefined && chosen === undefined) {
    const message = `the server does not know \`${written.text}\`, and uses \`${choices[0]}\``;
    report.warn(written.place, "unknown-setting-value", message, `expected ${listOf(choices)}`);
  }
  return chosen ?? choices[0];
}

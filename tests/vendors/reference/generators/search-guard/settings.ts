// The settings that change decisions, each present or not.

import type { Random } from "../random.js";
import type { Vendor } from "./vendors.js";

export function dynamicSettings(random: Random): object {
  const modes = ["ip-only", "ip-hostname", "ip-hostname", "ip-hostname-lookup", "IP-Hostname", "names"];
  return {
    hosts_resolver_mode: random.chance(0.8) ? random.pick(modes) : undefined,
    multi_rolespan_enabled: random.pick([true, false, undefined]),
    filtered_alias_mode: random.pick(["warn", "disallow", undefined]),
  };
}

export function nodeSettings(random: Random, { settingPrefix, isOpenSearch }: Vendor): string {
  const modes = ["MAPPING_ONLY", "BACKENDROLES_ONLY", "BOTH", "BOTH", "both", "ALL"];
  const lines = ["cluster.name: generated"];
  const set = (key: string, value: unknown): void => {
    if (random.chance(0.6)) lines.push(`${settingPrefix}.${key}: ${value}`);
  };
  set("roles_mapping_resolution", random.pick(modes));
  // Search Guard has this setting only from releases later than the engine's.
  if (isOpenSearch) set("dfm_empty_overrides_all", random.chance(0.7));
  if (isOpenSearch && random.chance(0.2)) {
    const kind = random.pick(["system_indices", "protected_indices"]);
    set(`${kind}.enabled`, random.chance(0.9));
    set(`${kind}.indices`, '[".kibana*", "hr-eu"]');
  }
  if (random.chance(0.1)) set("config_index_name", "app");
  return `${lines.join("\n")}\n`;
}

// Random policies of Search Guard 6, Search Guard 7 and OpenSearch, with a catalog and every kind of question. It keeps
// clear of most deliberate differences, and names the rest. One policy in ten is damaged, to compare what is refused.

import type { Generator } from "./random.js";
import { damage } from "./search-guard/damage.js";
import { excuseFor } from "./search-guard/excuses.js";
import { mapping, user } from "./search-guard/mappings.js";
import { catalog, question } from "./search-guard/questions.js";
import { actionGroups, role } from "./search-guard/roles.js";
import { dynamicSettings, nodeSettings } from "./search-guard/settings.js";
import { VENDORS } from "./search-guard/vendors.js";
import { TENANTS } from "./search-guard/words.js";

export const generate: Generator = (random, dialect) => {
  const vendor = VENDORS[dialect];
  const byName = <T>(names: readonly string[], make: () => T) =>
    Object.fromEntries(names.map((name) => [name, make()]));

  const groups = actionGroups(random, vendor);
  const groupNames = [...Object.keys(groups ?? {}), ...(groups && vendor.version === 1 ? [] : vendor.stockGroups)];
  const names = [...random.many(2, 6, (number) => `role${number}`), ...random.some(vendor.specialRoles, 0, 1)];
  const defined = names.filter((name) => name.startsWith("role") || (vendor.loadsStaticNames && random.chance(0.3)));
  const assignable = [...names, "undefined_role"];

  const parts: Record<string, object | undefined> = {
    roles: byName(defined, () => role(random, vendor, groupNames)),
    roles_mapping: byName(random.some(assignable, 2, 8), () => mapping(random, vendor)),
    action_groups: groups,
    tenants: vendor.version === 2 ? byName(random.some(TENANTS, 0, 4), () => ({ description: "a tenant" })) : undefined,
    config: random.chance(0.9) ? { [vendor.configRoot]: { dynamic: dynamicSettings(random) } } : undefined,
  };
  // A role that a static one replaces is not read.
  const isAllRead = defined.every((name) => name.startsWith("role"));
  if (vendor.version === 2 && random.chance(0.1) && isAllRead)
    damage(random, parts[random.pick(["roles", "roles_mapping"])] ?? {});

  const files = { [vendor.nodeFile]: nodeSettings(random, vendor) };
  for (const [name, entries] of Object.entries(parts)) {
    if (entries === undefined) continue;
    const header =
      vendor.header === undefined ? {} : { [vendor.header]: { type: name.replace("_", ""), config_version: 2 } };
    files[`${vendor.filePrefix}${name}.yml`] = asYaml({ ...header, ...entries });
  }

  const hasCatalog = random.chance(0.7);
  const requests = random
    .many(20, 30, () => user(random, vendor, assignable))
    .flatMap((each) => random.many(6, 14, () => ({ user: each, ...question(random, vendor, each, hasCatalog) })));
  const source = { files, catalog: hasCatalog ? catalog(random) : undefined };
  return { ...source, requests, excuse: excuseFor({ ...source, dialect }) };
};

/** Search Guard's YAML reader takes an astral character only as escapes. */
function asYaml(value: object): string {
  return JSON.stringify(value, null, 1).replace(/[\ud800-\udfff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`);
}

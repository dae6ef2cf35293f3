// Action groups and roles, in the spelling of each configuration version.

import type { Random } from "../random.js";
import { pattern, patterns } from "./patterns.js";
import type { Vendor } from "./vendors.js";
import { ALIASES, CLUSTER_ACTIONS, DATA_STREAM, FIELDS, INDEX_ACTIONS, INDICES, TENANTS, TYPES } from "./words.js";

/** Each `<name>` becomes a variable, in either spelling. */
const VARIABLE_PATTERNS = [
  "<user.name>",
  "app-<user.name>",
  "*-<user.name>*",
  "<attr.jwt.dept>*",
  "<attr.jwt.dept>-<attr.ldap.site>",
  "<attr.proxy.team>-??",
  "*-<attr.internal.level>",
  "/(app|logs)-<user.name>/",
  "/(?!<user.name>$)[a-z]+/",
];
const QUERIES = [
  '{"term":{"region":"eu"}}',
  '{"match_all":{}}',
  '{"bool":{"must_not":{"match":{"kind":"secret"}}}}',
  '{"term":{"owner":"<user.name>"}}',
  '{"terms":{"group":[<user.roles>]}}',
  '{"term":{"place":"<attr.jwt.dept>/<attr.ldap.site>"}}',
  '{"range":{"level":{"lte":<attr.internal.level>}}}',
  '{"terms":{"code":<attr.jwt.codes>}}',
];
/** They tell whether a look-ahead sees the `.keyword` or the children that the server takes off a path. */
const LOOKING_FIELDS = ["/(?!customer$)[a-z]+/", "/(?!.*card)cust.*/", "/(?=.*keyword).*/", "/(?!title$|.*name$).*/"];
const TENANT_ACTIONS = ["kibana:saved_objects/*/read", "kibana:saved_objects/*/write", "kibana:*", "*"];

/** A group holds only earlier ones, so there is no cycle. Undefined stands for no file. */
export function actionGroups(random: Random, vendor: Vendor): object | undefined {
  if (random.chance(0.25)) return undefined;
  const groups: Record<string, object> = {};
  const names = random.many(1, 4, (number) => `GROUP${number}`);
  if (random.chance(0.1)) names.push("GROUP.dotted");
  // A static group wins over one of the same name.
  if (vendor.loadsStaticNames && random.chance(0.1)) names.unshift(random.pick(vendor.stockGroups));
  for (const name of names) {
    const known = [...Object.keys(groups), ...(name.startsWith("GROUP") ? random.some(vendor.stockGroups, 2, 2) : [])];
    const list = actions(random, [...INDEX_ACTIONS, ...CLUSTER_ACTIONS], known);
    if (vendor.version === 2) groups[name] = { allowed_actions: list };
    else groups[name] = random.chance(0.5) ? list : { permissions: list };
  }
  return groups;
}

export function role(random: Random, vendor: Vendor, groups: readonly string[]): object {
  const names = [...INDICES, ...ALIASES, DATA_STREAM.name, vendor.securityIndex, "-logs"];
  const indexPattern = (): string =>
    random.weighted(
      [15, () => withVariables(random, random.pick(VARIABLE_PATTERNS))],
      [84, () => pattern(random, names).replace(/^_/, "?")],
      [1, () => "_all"],
    );
  const indexActions = (): string[] => actions(random, INDEX_ACTIONS, groups);
  const cluster = actions(random, CLUSTER_ACTIONS, groups);

  if (vendor.version === 1) {
    const entry = (): object => {
      const types = random.chance(0.7) ? ["*"] : random.many(1, 2, () => withoutDots(pattern(random, TYPES)));
      const { dls, fls, masked_fields } = restrictions(random, vendor);
      const byType = Object.fromEntries(types.map((type) => [type, indexActions()]));
      return { ...byType, _dls_: dls, _fls_: fls, _masked_fields_: masked_fields };
    };
    const key = (): string => (random.chance(0.99) ? withoutDots(indexPattern()) : indexPattern());
    const levels = random.some(TENANTS, 0, 2).map((name) => [name, random.pick(["RW", "RO", "rw", "ro", "yes"])]);
    return {
      cluster,
      indices: Object.fromEntries(random.many(0, 3, () => [key(), entry()])),
      tenants: Object.fromEntries(levels),
    };
  }
  return {
    cluster_permissions: cluster,
    index_permissions: random.many(0, 3, () => ({
      index_patterns: random.many(1, 3, indexPattern),
      allowed_actions: indexActions(),
      ...restrictions(random, vendor),
    })),
    tenant_permissions: random.many(0, 2, () => tenantEntry(random, vendor)),
  };
}

function actions(random: Random, words: readonly string[], groups: readonly string[]): string[] {
  return random.many(random.chance(0.05) ? 0 : 1, 3, () =>
    random.weighted(
      [groups.length > 0 ? 4 : 0, () => random.pick(groups)],
      [4, () => pattern(random, words)],
      [1, () => random.pick(["indices:data/read/*", "indices:*", "MISSPELT"])],
    ),
  );
}

function restrictions(random: Random, vendor: Vendor): { dls?: string; fls?: string[]; masked_fields?: string[] } {
  const queries = vendor.isOpenSearch ? [...QUERIES, '{"terms":{"role":[<user.securityRoles>]}}'] : QUERIES;
  const fields = (): string[] => {
    const prefixes = random.pick([[""], [""], ["~"], ["~", "!"], ["", "~"]]);
    const listed = random.chance(0.1) ? [random.pick(LOOKING_FIELDS)] : patterns(random, FIELDS, 3);
    return listed.map((field) => random.pick(prefixes) + field);
  };
  const masks = (): string[] =>
    patterns(random, FIELDS, 2).map((field) => field + random.pick(["", "", "::SHA-512", "::/[0-9]/::X"]));
  return {
    dls: random.chance(0.25) ? withVariables(random, random.pick(queries)) : undefined,
    fls: random.chance(0.25) ? fields() : undefined,
    masked_fields: random.chance(0.15) ? masks() : undefined,
  };
}

function tenantEntry(random: Random, vendor: Vendor): object {
  const variable = (): string =>
    withVariables(random, random.pick(["<user.name>", "<attr.jwt.dept>", "*-<attr.ldap.site>"]));
  return {
    // Search Guard has variables here only from releases later than the engine's.
    tenant_patterns:
      vendor.isOpenSearch && random.chance(0.15)
        ? [variable()]
        : patterns(random, [...TENANTS, vendor.globalTenant], 2),
    allowed_actions: random.some([...vendor.tenantGroups, ...TENANT_ACTIONS], random.chance(0.1) ? 0 : 1, 2),
  };
}

function withVariables(random: Random, text: string): string {
  return text.replace(/<([\w.]+)>/g, (_, name) => `\${${random.chance(0.5) ? name : name.replaceAll(".", "_")}}`);
}

/** Version 1 splits a key at its dots. */
function withoutDots(text: string): string {
  const safe = text.replace(/\$\{[^}]*\}/g, (variable) => variable.replaceAll(".", "_"));
  return safe.startsWith("/") ? safe.replace(/\\?\./g, "\\S") : safe.replace(/\*\./g, "*").replaceAll(".", "?");
}

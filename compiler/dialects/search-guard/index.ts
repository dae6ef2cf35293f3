// Reads the documents of Search Guard 6, Search Guard 7 or OpenSearch into the model.

import type { Model, Role } from "../../model.js";
import { ANY_STRING, literal, type Syntax, union } from "../../patterns/syntax.js";
import type { Document } from "../../sources/document.js";
import { get } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import type { ChosenRelease } from "../releases.js";
import { ActionGroups } from "./action-groups.js";
import { type Context, createContext } from "./context.js";
import { definitionsOf } from "./definitions.js";
import { readInternalUser } from "./internal-user.js";
import { readLdapSettings, readTokenSettings } from "./logins.js";
import { readMapping } from "./mapping.js";
import { readParts } from "./parts.js";
import type { SearchGuardDialect } from "./products.js";
import { emptyRole, readRole } from "./role.js";
import { readVersion1Role } from "./role-version-1.js";
import { readSettings } from "./settings.js";
import { CONFIG_ROOTS, type Part } from "./shapes.js";
import { switchesOf } from "./switches.js";
import stock from "./tables/stock-groups.json" with { type: "json" };
import { isSet } from "./values.js";

export function readSearchGuard(
  documents: readonly Document[],
  dialect: SearchGuardDialect,
  chosen: ChosenRelease,
  report: Report,
): Model {
  const context = createContext(dialect, chosen, report);
  const parts = readParts(documents, context);
  const configs = definitionsOf(parts, "config", context);
  const dynamic = CONFIG_ROOTS.map((root) => get(configs.get(root)?.body, "dynamic")).find(Boolean);
  const settings = readSettings(documents, dynamic, context);

  const groups = readActionGroups(parts, context);
  // Before the roles, so that an error in a group is not blamed on the first role that uses it.
  const actionGroups = groups.all();
  const roles = readRoles(parts, groups, context);
  const mappingDefinitions = definitionsOf(parts, "rolesmapping", context);
  const mappings = [...mappingDefinitions.values()].flatMap(
    (each) => report.entry(`mapping \`${each.name}\``, () => readMapping(each, settings, context)) ?? [],
  );

  const mayHold = (role: string): boolean =>
    dialect !== "opensearch" || (roles.has(role) && !isSet(get(mappingDefinitions.get(role)?.body, "hidden")));
  const internalUsers = [...definitionsOf(parts, "internalusers", context).values()].flatMap(
    (each) => report.entry(`user \`${each.name}\``, () => readInternalUser(each, mayHold, context)) ?? [],
  );
  const looksUpHosts = settings.hostsMode === "ip-hostname-lookup";

  return {
    dialect,
    release: chosen.release,
    mappings,
    roles: withGlobalTenant(roles, context),
    actionGroups,
    switches: switchesOf(settings, definedTenants(parts, context), context),
    login: {
      token: readTokenSettings(dynamic, context),
      ldap: readLdapSettings(dynamic, context),
      looksUpHosts,
      internalUsers,
    },
  };
}

function readActionGroups(parts: readonly Part[], context: Context): ActionGroups {
  const { staticGroups: statics, laterGroups } = context.product;
  const needsStock = context.dialect !== "opensearch" && !parts.some(({ kind }) => kind === "actiongroups");
  const defaults = needsStock ? { ...stock.groups, ...laterGroups } : laterGroups;
  return new ActionGroups(definitionsOf(parts, "actiongroups", context, { statics, defaults }), context);
}

function readRoles(parts: readonly Part[], groups: ActionGroups, context: Context): Map<string, Role> {
  const roles = new Map<string, Role>();
  for (const [name, definition] of definitionsOf(parts, "roles", context, { statics: context.product.staticRoles })) {
    const read = definition.version === 1 ? readVersion1Role : readRole;
    const role = context.report.entry(`role \`${name}\``, () => read(definition, groups, context));
    if (role !== undefined) roles.set(name, role);
  }
  return roles;
}

function withGlobalTenant(roles: ReadonlyMap<string, Role>, { product, builtIn: place }: Context): Role[] {
  const all = new Map(roles);
  const tenants = [{ text: product.globalTenant, syntax: literal(product.globalTenant), place }];
  for (const name of product.globalTenantRoles) {
    const role = roles.get(name) ?? emptyRole({ name, place, builtIn: true });
    all.set(name, { ...role, tenants: [...role.tenants, { place, tenants, level: "RW", isFallback: true }] });
  }
  return [...all.values()];
}

/** Version 1 has no list of tenants. */
function definedTenants(parts: readonly Part[], context: Context): Syntax {
  const isVersion1 = parts.some(({ kind, version }) => kind === "roles" && version === 1);
  if (context.dialect === "search-guard-6" || isVersion1) return ANY_STRING;
  return union([context.product.globalTenant, ...definitionsOf(parts, "tenants", context).keys()].map(literal));
}

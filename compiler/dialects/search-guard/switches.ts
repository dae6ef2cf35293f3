// How the three products decide, in the model's terms.

import type { Switches } from "../../model.js";
import { NOTHING, type Syntax } from "../../patterns/syntax.js";
import type { Context } from "./context.js";
import { tablePatterns } from "./patterns.js";
import type { Settings } from "./settings.js";

export function switchesOf(settings: Settings, definedTenants: Syntax, { dialect, product }: Context): Switches {
  const directRoles: Switches["directRoles"][number][] = dialect === "search-guard-6" ? [] : ["roles"];
  if (settings.resolution !== "MAPPING_ONLY") directRoles.push("backend_roles");
  const narrowing = settings.narrowsToEmpty ? "narrow-all-to-empty" : "narrow-all";
  const keysAreResolved = product.restrictions === "by-resolved-key";
  return {
    questions: dialect === "search-guard-6" ? ["tenant", "types"] : ["tenant"],
    directRoles,
    dnAsUsername: true,
    clusterActions: tablePatterns(product.clusterActions),
    openActions: NOTHING,
    compositeActions: NOTHING,
    checkedAs: product.checkedAs,
    allIndices: allIndicesOf(settings, dialect),
    restrictedNames: NOTHING,
    protectedNames: settings.protectedNames,
    protectedActions: settings.protectedActions,
    hidesProtected: true,
    selectors: false,
    aliases: dialect === "opensearch" ? "by-members-and-streams" : "by-members",
    resolvesStreams: product.resolvesStreams === true,
    singleFilterActions: settings.refusesSeveralFilters ? tablePatterns(["indices:data/read/*search*"]) : NOTHING,
    oneRoleForAll: !settings.spansRoles,
    expressions: settings.narrows ? narrowing : "refuse",
    narrowedActions: settings.narrows ? tablePatterns(product.narrowedActions) : NOTHING,
    alwaysNarrows: settings.narrows && settings.hasOldEvaluator,
    restrictionsFollowAction: false,
    unrestrictedGrantLifts: settings.emptyOverridesAll,
    // The releases of Search Guard that know `dfm_empty_overrides_all` no longer lose restrictions.
    restrictionsByKey: keysAreResolved || (product.restrictions === "by-key" && !settings.emptyOverridesAll),
    keysAreResolved,
    hidesUncovered: product.restrictions === "by-slot",
    definedTenants,
    privateTenant: settings.hasPrivateTenant,
  };
}

function allIndicesOf({ hasOldEvaluator }: Settings, dialect: Context["dialect"]): Switches["allIndices"] {
  if (dialect !== "opensearch") return "star-name";
  return hasOldEvaluator ? "star-pattern" : "each-index";
}

// Tenant patterns that match no tenant. A tenant must be defined before a role can grant it.

import { childrenOf, contains, didYouMean, matches, NOTHING, type Syntax } from "../../../compiler/internal.js";
import { quoteList } from "../../words.js";
import type { Lint } from "../lint.js";

const GLOBAL_TENANT = /^(?:sgs_)?global(?:[ _-]?tenant)?$/i;
const PRIVATE_TENANT = /^(?:__user__|private(?:[ _-]?tenant)?)$/i;

export const tenants: Lint = ({ switches }, found) => {
  const defined = namesIn(switches.definedTenants);
  const globalTenant = defined.find((name) => GLOBAL_TENANT.test(name));

  function fixFor(text: string): string | undefined {
    if (GLOBAL_TENANT.test(text)) return `the shared tenant is called \`${globalTenant}\``;
    if (PRIVATE_TENANT.test(text)) return "remove it: a user's private tenant needs no permission";
    // Files that define no tenant may be only a part of the configuration.
    if (defined.length === 1) return undefined;
    return didYouMean(text, defined) ?? `define the tenant, or choose one of ${quoteList(defined)}`;
  }

  return {
    role(role) {
      if (globalTenant === undefined) return;
      for (const { text, syntax, place } of role.tenants.flatMap((grant) => grant.tenants)) {
        if (syntax === NOTHING || contains(syntax, "variable") || defined.some((name) => matches(syntax, name)))
          continue;
        const fix = fixFor(text);
        if (fix) found(place, "undefined-tenant", `\`${text}\` matches no tenant, so it grants nothing`, fix);
      }
    },
  };
};

/** Empty where any name is a tenant. */
function namesIn(tree: Syntax): string[] {
  if (tree.kind === "literal") return [tree.text];
  return tree.kind === "union" ? childrenOf(tree).flatMap(namesIn) : [];
}

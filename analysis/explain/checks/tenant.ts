// Explains a user's access to a tenant.

import type { Question } from "../../../bindings/index.js";
import { matches } from "../../../compiler/internal.js";
import { type Context, cite, placeIn, withoutRepeats } from "../context.js";
import type { Check } from "../types.js";

export function tenantCheck({ model, roles, probes, ask }: Context, question: Question, tenant: string): Check {
  const nobody = probes.add({});
  const entries = roles.flatMap((role) =>
    role.tenants.flatMap((grant) =>
      grant.tenants.map((pattern) => ({
        role,
        grant,
        pattern,
        probe: probes.add({ tenants: [{ ...grant, tenants: [pattern] }] }),
      })),
    ),
  );
  const check = { question: `the tenant \`${tenant}\``, allowed: Boolean(ask(question).tenant) };
  if (nobody(question).tenant)
    return { ...check, grants: [], notes: [{ code: "private-tenant", message: "it is the user's own" }] };

  const matching = entries.filter(({ probe }) => probe(question).tenant);
  const explicit = matching.filter(({ grant }) => !grant.isFallback);
  const grants = (explicit.length > 0 ? explicit : matching).map(({ role, grant, pattern }) => ({
    role: role.name,
    privilege: { text: grant.level },
    pattern: cite(role, pattern.text, pattern.place),
    place: placeIn(role, grant.place),
  }));
  const note = matches(model.switches.definedTenants, tenant)
    ? { code: "no-grant", message: "no role of the user has this tenant" }
    : { code: "undefined-tenant", message: "no file defines this tenant, so no pattern matches it" };
  return { ...check, grants: withoutRepeats(grants), notes: check.allowed ? [] : [note] };
}

// Explains a user's access to a tenant.

import type { Question } from "../../../bindings/index.js";
import { type Model, matches } from "../../../compiler/internal.js";
import { stockName } from "../../actions/everyday-privileges.js";
import { type Context, cite, placeIn, withoutRepeats } from "../context.js";
import type { Check, Note } from "../types.js";

const PRIVATE_TENANT: Note = { code: "private-tenant", message: "this is the user's private tenant" };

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
  const level = ask(question).tenant;
  const check = { question: `the tenant \`${tenant}\``, allowed: Boolean(level) };
  if (nobody(question).tenant) return { ...check, grants: [], notes: [PRIVATE_TENANT] };

  const matching = entries.filter(({ probe }) => probe(question).tenant);
  const explicit = matching.filter(({ grant }) => !grant.isFallback);
  const grants = (explicit.length > 0 ? explicit : matching).map(({ role, grant, pattern }) => ({
    role: role.name,
    privilege: { text: grant.level },
    pattern: cite(role, pattern.text, pattern.place),
    place: placeIn(role, grant.place),
  }));
  const notes = { RW: [], RO: [readOnly(model)], none: [denial(model, tenant)] }[level ?? "none"];
  return { ...check, grants: withoutRepeats(grants), notes };
}

/** The servers look for one exact permission here and match no patterns, so even `*` gives only read access. */
function readOnly({ actionGroups = [], switches }: Model): Note {
  const message = "the user may only read, because none of these entries grants write access";
  if (switches.questions.includes("types"))
    return { code: "read-only-tenant", message, help: "set the tenant to `RW`" };
  const group = actionGroups.find(({ name }) => stockName(name) === "kibana_all_write");
  const permission = group?.name ?? "kibana:saved_objects/*/write";
  const help = `add \`${permission}\` to the entry's \`allowed_actions\`; a wildcard such as \`*\` does not count here`;
  return { code: "read-only-tenant", message, help };
}

function denial({ switches }: Model, tenant: string): Note {
  return matches(switches.definedTenants, tenant)
    ? { code: "no-grant", message: "none of the user's roles grants this tenant" }
    : { code: "undefined-tenant", message: "no file defines this tenant, so no pattern matches it" };
}

// Compares the records of internal users. What the mappings do to a user whose record stays is compared elsewhere.

import { internalUser } from "../../bindings/index.js";
import { quoteList } from "../words.js";
import type { Witnesses } from "./evidence/witnesses.js";
import { rolesOnlyOn } from "./mappings.js";
import type { Comparison } from "./model/comparison.js";
import { both, SIDES } from "./model/sides.js";
import { needsOfRoles } from "./model/user-values.js";
import type { Loss } from "./roles/role-changes.js";
import type { Finding } from "./types.js";

const PARTS = ["backendRoles", "roles", "attributes"] as const;

export function diffInternalUsers(
  { models }: Comparison,
  witnesses: Witnesses,
): { findings: Finding[]; losses: Loss[] } {
  const records = both((side) => new Map(models[side].login.internalUsers.map((user) => [user.name, user])));
  const needs = needsOfRoles([...models.old.roles, ...models.new.roles]);
  const findings: Finding[] = [];
  const losses: Loss[] = [];

  for (const name of [...new Set([...records.old.keys(), ...records.new.keys()])].sort()) {
    const record = both((side) => records[side].get(name));
    const textOf = both(
      (side) => (part: (typeof PARTS)[number]) =>
        JSON.stringify(record[side]?.[part].map((item) => JSON.stringify(item)).sort()),
    );
    const changed = PARTS.filter((part) => textOf.old(part) !== textOf.new(part));
    if (changed.length === 0) continue;

    const requests = both((side) => ({
      user: (record[side] && internalUser(witnesses.policies[side], name)) ?? { username: name },
    }));
    const decisions = both((side) => witnesses.policies[side].decide(requests[side]));
    const witness = { request: requests.old, new_request: requests.new, ...decisions };
    const add = (effect: "widens" | "narrows", phrase: string): void => {
      findings.push({ effect, kind: "users", message: `internal user \`${name}\` ${phrase}`, witness });
    };

    if (record.old === undefined) add("widens", `is new, with ${quoteList(decisions.new.roles ?? []) || "no role"}`);
    else if (record.new === undefined) add("narrows", "is gone");
    else {
      const [lost, gained] = SIDES.map((side) => rolesOnlyOn(side, witness));
      if (gained.length > 0) add("widens", `gains ${quoteList(gained)}`);
      if (lost.length > 0) add("narrows", `loses ${quoteList(lost)}`);
      losses.push(...lost.map((role) => ({ role })));
      const matters =
        (changed.includes("backendRoles") && needs.backendRoles) ||
        (changed.includes("attributes") && needs.attributes.length > 0);
      if (matters)
        findings.push({ message: `internal user \`${name}\` has other values, which roles read through variables` });
    }
  }
  return { findings, losses };
}

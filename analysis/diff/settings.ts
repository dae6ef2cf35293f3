// Compares the settings that affect every role at once. Their full effect is not computed, so a change is an uncertainty.

import type { Model, Switches, Syntax } from "../../compiler/internal.js";
import type { Comparison } from "./model/comparison.js";
import type { Entry } from "./model/entries.js";
import { both } from "./model/sides.js";
import type { Uncertainty } from "./types.js";

/** What the switches mean, for messages. Any other switch is named by its key. */
const MEANINGS: Partial<Record<keyof Switches, string>> = {
  directRoles: "whether backend roles count as roles",
  protectedNames: "which indices are protected from every role",
  singleFilterActions: "whether an index with several filtered aliases can be searched",
  oneRoleForAll: "whether one role must grant a whole request",
  expressions: "what happens to a request that reaches forbidden indices",
  narrowedActions: "what happens to a request that reaches forbidden indices",
  unrestrictedGrantLifts: "whether a role without restrictions overrides those of other roles",
  privateTenant: "whether users have a private tenant",
};

/** `isAffected` selects the entries whose meaning may have changed although their text has not. */
export function diffSettings({ models, treeIds }: Comparison): {
  uncertainties: Uncertainty[];
  isAffected: (entry: Entry) => boolean;
} {
  if (models.old.dialect !== models.new.dialect) {
    const message = `the dialect changes from \`${models.old.dialect}\` to \`${models.new.dialect}\`, whose server decides in other ways`;
    return { uncertainties: [{ message }], isAffected: () => true };
  }

  const textOf = (value: unknown): string => (isSyntax(value) ? String(treeIds.of(value)) : JSON.stringify(value));
  const keys = Object.keys({ ...models.old.switches, ...models.new.switches }) as (keyof Switches)[];
  const changed = keys.filter((key) => textOf(models.old.switches[key]) !== textOf(models.new.switches[key]));
  // The tenants are compared exactly, through the roles that reach them.
  const meanings = changed.filter((key) => key !== "definedTenants").map((key) => MEANINGS[key] ?? `\`${key}\``);
  const logins = both((side) => loginText(models[side]));
  if (logins.old !== logins.new) meanings.push("how a user's name, backend roles or host name are found");

  const areas = new Set<Entry["area"]>();
  if (changed.includes("definedTenants")) areas.add("tenants");
  if (changed.includes("protectedNames") || changed.includes("unrestrictedGrantLifts")) areas.add("indices");
  return {
    uncertainties: [...new Set(meanings)].map((meaning) => ({ message: `a setting changes ${meaning}` })),
    isAffected: ({ area }) => areas.has(area),
  };
}

function isSyntax(value: unknown): value is Syntax {
  return typeof value === "object" && value !== null && "kind" in value;
}

function loginText({ login }: Model): string {
  return JSON.stringify({ ...login, internalUsers: undefined });
}

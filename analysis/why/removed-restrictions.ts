// Asks the evaluator whether a changed role shows documents or fields that some role kept from view before.

import type { Access, Policy, User } from "../../bindings/index.js";
import { isRestricted, type Model, type Role } from "../../compiler/internal.js";
import type { Note } from "../explain/types.js";
import { loadModel, withDirectRoles } from "../model/probe.js";
import { SEARCH } from "../model/restriction-kinds.js";
import { sampleName } from "./refused-request.js";

export interface RoleChange {
  readonly before: Model;
  readonly after: Model;
  readonly role: string;
  readonly indices: readonly string[];
}

export function removedRestrictions(change: RoleChange, user: User, catalog: unknown): Note[] {
  const restricting = change.before.roles.filter(({ indices }) => indices.some(isRestricted));
  if (restricting.length === 0 || change.indices.length === 0) return [];
  const names = new Set([change.role, ...restricting.map(({ name }) => name)]);
  const [before, after] = [change.before, change.after].map((model) => {
    const roles = model.roles.filter(({ name }) => names.has(name));
    return loadModel(withDirectRoles(model, roles), catalog);
  });

  return restricting.flatMap((role) => {
    const accessIn = (policy: Policy, index: string): Record<string, Access> => {
      const holder = { ...user, roles: [role.name, change.role] };
      return policy.decide({ user: holder, action: SEARCH, indices: [index], fields: fieldsToAsk(role) }).access ?? {};
    };
    return change.indices.flatMap((index) => {
      const newAccess = accessIn(after, index);
      const kinds = Object.entries(accessIn(before, index)).flatMap(([name, old]) =>
        removedKinds(old, newAccess[name]),
      );
      return [...new Set(kinds)].map((kind) => noteOn(kind, index, role, change.role));
    });
  });
}

/** The fields that the role's rules name, and one that they do not. */
function fieldsToAsk({ indices }: Role): string[] {
  const patterns = indices.flatMap(({ fields, maskedFields }) => [...(fields?.written ?? []), ...(maskedFields ?? [])]);
  return [...new Set(["*", ...patterns.map(({ text }) => text.replace(/^[~!]/, ""))].map(sampleName))];
}

function removedKinds(before: Access, after: Access = before): string[] {
  const count = (list: readonly unknown[] | undefined): number => list?.length ?? 0;
  const kinds: string[] = [];
  if (before.queries !== undefined && after.queries === undefined) kinds.push("document-level security");
  if (count(after.fields) > count(before.fields)) kinds.push("field-level security");
  if (count(after.masked) < count(before.masked)) kinds.push("field masking");
  return kinds;
}

function noteOn(kind: string, index: string, { name, place }: Role, changed: string): Note {
  const whom = name === changed ? "" : ", for users who have both roles";
  return {
    code: "removes-restriction",
    message: `this removes the ${kind} that role \`${name}\` has on \`${index}\`${whom}`,
    help: "to keep the restriction, repeat it in the new entry",
    role: name,
    place,
  };
}

// What will remain of a role.

import type { IndexGrant, Pattern, Role } from "../../compiler/internal.js";
import type { NamedPrivilege } from "../actions/everyday-privileges.js";
import { hasAction } from "./uses.js";

/** Index patterns that share their privileges, and so become one entry. */
export interface Part {
  readonly names: readonly string[];
  readonly privileges: readonly NamedPrivilege[];
}

export interface EntryPlan {
  readonly entry: IndexGrant;
  readonly parts: readonly Part[];
  readonly unusedNames: readonly string[];
}

export interface RolePlan {
  readonly role: Role;
  readonly cluster: readonly string[];
  readonly entries: readonly EntryPlan[];
  readonly runAs: readonly string[];
  /** Why something is kept although the log shows no use of it. */
  readonly kept: readonly string[];
}

export function namesOf(privileges: readonly NamedPrivilege[]): string[] {
  return [...new Set(privileges.map(({ name }) => name))];
}

export function textsOf(patterns: readonly Pattern[]): string[] {
  return patterns.map(({ text }) => text);
}

/** Whether the role would have the action on at least one index. */
export function keepsAction({ entries }: RolePlan, action: string): boolean {
  return entries.some(({ parts }) =>
    parts.some(({ privileges }) => privileges.some((each) => hasAction(each, action))),
  );
}

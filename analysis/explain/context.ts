// What the parts of `explain` share: one user's roles, the real policy to ask, and a way to probe parts of those roles.

import type { Decision, Question, User } from "../../bindings/index.js";
import type { Catalog } from "../../bindings/internal.js";
import type { Model, Place, Role } from "../../compiler/internal.js";
import type { RoleProbes } from "../model/probe.js";
import type { Part } from "../questions/context.js";
import type { Citation, Note } from "./types.js";

export interface Context {
  readonly model: Model;
  readonly user: User;
  readonly catalog: Catalog | undefined;
  /** The roles to explain: the user's own, or those of `limited_by`. */
  readonly roles: readonly Role[];
  /** Asks the whole policy, for a user with these roles. */
  readonly ask: (question: Question) => Decision;
  readonly probes: RoleProbes;
  /** Present when the question is one part of a privilege or a REST call. */
  readonly part?: Part;
  /** For a part of a REST call: the denied parts that have the same condition, so that one piece of advice covers all. */
  readonly deniedParts?: readonly Part[];
  /** The privilege that was asked about. It is then also the advice. */
  readonly privilege?: string;
}

export const OPEN_ACTION: Note = { code: "open-action", message: "every user may run this action" };

/** A built-in role is in none of the user's files, so it has no place to point to. */
export function placeIn(role: Role, place: Place): Place | undefined {
  return role.builtIn ? undefined : place;
}

export function cite(role: Role, text: string, place: Place): Citation {
  return { text, place: placeIn(role, place) };
}

export function noteOn(role: Role, place: Place, code: string, message: string, help?: string): Note {
  return { code, message, help, role: role.name, place: placeIn(role, place) };
}

/** The action as a heading names it. */
export function actionLabel({ part }: Context, action: string): string {
  return part?.label ?? `\`${action}\``;
}

/** Says that no role does something, or more simply that there are no roles. */
export function noRoleThat({ roles }: Context, predicate: string): string {
  return roles.length === 0 ? "the user has no role that the policy defines" : `none of the user's roles ${predicate}`;
}

export function withoutRepeats<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

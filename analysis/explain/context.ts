// What the parts of `explain` share: one user's roles, the real policy to ask, and a way to probe parts of those roles.

import type { Decision, Question, User } from "../../bindings/index.js";
import type { Catalog } from "../../bindings/internal.js";
import type { Model, Place, Role } from "../../compiler/internal.js";
import type { RoleProbes } from "../model/probe.js";
import type { Citation, Note } from "./types.js";

export interface Context {
  readonly model: Model;
  readonly user: User;
  readonly catalog: Catalog | undefined;
  /** The roles whose entries may answer: the user's own, or those of `limited_by`. */
  readonly roles: readonly Role[];
  /** Asks the whole policy, for a user with these roles. */
  readonly ask: (question: Question) => Decision;
  readonly probes: RoleProbes;
}

export const OPEN_ACTION: Note = { code: "open-action", message: "every user may run it" };

/** Built-in roles stand in no file of the user's. */
export function placeIn(role: Role, place: Place): Place | undefined {
  return role.builtIn ? undefined : place;
}

export function cite(role: Role, text: string, place: Place): Citation {
  return { text, place: placeIn(role, place) };
}

export function noteOn(role: Role, place: Place, code: string, message: string, help?: string): Note {
  return { code, message, help, role: role.name, place: placeIn(role, place) };
}

export function withoutRepeats<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

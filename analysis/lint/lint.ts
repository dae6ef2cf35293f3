// The form of a lint: given the model, it returns functions to be called on each thing that the user's files define.

import type { ActionGroup, Mapping, Model, Place, Role } from "../../compiler/internal.js";
import type { LintCode } from "./codes.js";

/** `message` says what is wrong, and `fix` what to do about it. */
export type Found = (place: Place, code: LintCode, message: string, fix: string) => void;

export interface Visitor {
  /** Never a built-in one. */
  role?(role: Role): void;
  actionGroup?(group: ActionGroup): void;
  /** Never a disabled one. */
  mapping?(mapping: Mapping): void;
  /** After all the others. */
  finish?(): void;
}

export type Lint = (model: Model, found: Found) => Visitor;

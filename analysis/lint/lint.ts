// The form of a lint: given the model, it returns functions to be called on each thing that the user's files define.

import type { ActionGroup, FileReport, Mapping, Model, Place, Role } from "../../compiler/internal.js";
import type { LintCode } from "./codes.js";

/** `message` says what is wrong, and `fix` what to do about it. */
export type Found = (place: Place, code: LintCode, message: string, fix: string) => void;

export interface Visitor {
  /** Not called for a built-in role or an unchanged stock role. */
  role?(role: Role): void;
  actionGroup?(group: ActionGroup): void;
  /** Not called for a disabled mapping. */
  mapping?(mapping: Mapping): void;
  /** Called last. */
  finish?(): void;
}

export type Lint = (model: Model, found: Found, files: readonly FileReport[]) => Visitor;

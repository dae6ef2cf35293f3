// Checks the action and role names in a tests file. A misspelled name is denied, so a test that expects a denial would
// pass for the wrong reason.

import type { CompileErrorCode, Report } from "../../compiler/internal.js";
import { checkActionName, checkRoleName } from "../warnings/names.js";
import type { QuestionWarning } from "../warnings/types.js";
import type { Item } from "./readers.js";

/** Plugins add actions, and a user may have a role that is defined elsewhere, so an unknown name is only a warning. */
const ERRORS: readonly CompileErrorCode[] = ["not-an-action", "misspelled-action", "misspelled-role"];

export const NAME_CODES: readonly string[] = [...ERRORS, "unknown-action", "unknown-role"];

export class Names {
  readonly #roles: readonly string[];
  readonly #report: Report;

  constructor(roles: readonly string[], report: Report) {
    this.#roles = roles;
    this.#report = report;
  }

  checkAction(action: Item): void {
    this.#add(action, checkActionName(action.text));
  }

  checkRole(role: Item): void {
    this.#add(role, checkRoleName(role.text, this.#roles));
  }

  #add({ place }: Item, problem: QuestionWarning | undefined): void {
    if (problem === undefined) return;
    const { code, message, help } = problem;
    const errorCode = ERRORS.find((each) => each === code);
    if (errorCode) this.#report.error(place, errorCode, message, help);
    else this.#report.warn(place, code, message, help);
  }
}

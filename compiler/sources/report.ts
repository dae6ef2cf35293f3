// Collects the errors of a policy, so that one run tells of them all.

import type { Diagnostic, Place } from "../diagnostics.js";
import type { CompileErrorCode } from "../error-codes.js";

/** A policy with more errors than this has one cause for them, and the rest would only bury it. */
export const MAX_DIAGNOSTICS = 1000;
const MAX_MESSAGE_LENGTH = 600;

/** Password hashes (bcrypt, argon2, crypt, PBKDF2) and PEM blocks, in case a typo makes one part of a name. */
const SECRET = /\$(?:2[abxy]?|argon2\w*|\d+)\$[^\s`]+|\{PBKDF2\w*\}[^\s`]+|-----BEGIN [^`]*/g;

const QUOTED = /`[^`]*`/g;

export class Report {
  readonly #skipInvalid: boolean;
  readonly #diagnostics: Diagnostic[] = [];
  readonly #secrets: string[] = [];
  #errorCount = 0;

  constructor(options: { skipInvalid?: boolean } = {}) {
    this.#skipInvalid = options.skipInvalid ?? false;
  }

  get hasErrors(): boolean {
    return this.#errorCount > 0;
  }

  /** Without repeats, in the order of the files and their lines. Past the budget, errors go before warnings. */
  get diagnostics(): Diagnostic[] {
    const shown = this.#diagnostics.map((each) => this.#withoutSecrets(each));
    const distinct = [...new Map(shown.map((each) => [JSON.stringify(each), each])).values()];
    distinct.sort(byPlace);
    if (distinct.length <= MAX_DIAGNOSTICS) return distinct;
    distinct.sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
    const message = `${distinct.length - MAX_DIAGNOSTICS} more messages are not shown`;
    const { severity, file, line, column } = distinct[MAX_DIAGNOSTICS];
    const rest = { severity, code: "too-many-messages", message, file, line, column };
    return [...distinct.slice(0, MAX_DIAGNOSTICS).sort(byPlace), rest];
  }

  error(place: Place, code: CompileErrorCode, message: string, help?: string): void {
    this.#errorCount++;
    this.#add("error", place, code, message, help);
  }

  warn(place: Place, code: string, message: string, help?: string): void {
    this.#add("warning", place, code, message, help);
  }

  /** Keeps a value out of every message, earlier or later. */
  hide(secret: string): void {
    if (secret.trim() !== "") this.#secrets.push(secret.trim());
  }

  /** Takes over what another report holds. */
  include(other: Report): void {
    this.#errorCount += other.#errorCount;
    for (const diagnostic of other.#diagnostics) this.#diagnostics.push(diagnostic);
  }

  /**
   * Reads one role, mapping or the like, named by a label such as "role `reader`". If `read` reports an error, the
   * result is undefined, and under `skipInvalid` its errors become warnings that say what was dropped.
   */
  entry<T>(label: string, read: () => T): T | undefined {
    const first = this.#diagnostics.length;
    const errorsBefore = this.#errorCount;
    const result = read();
    if (this.#errorCount === errorsBefore) return result;
    if (!this.#skipInvalid) return undefined;

    for (let at = first; at < this.#diagnostics.length; at++) {
      const error = this.#diagnostics[at];
      if (error.severity !== "error") continue;
      this.#diagnostics[at] = {
        ...error,
        severity: "warning",
        message: `${error.message}; dropped ${presentable(label)}`,
      };
    }
    this.#errorCount = errorsBefore;
    return undefined;
  }

  /** A message quotes the policy only in backticks. */
  #withoutSecrets(diagnostic: Diagnostic): Diagnostic {
    if (this.#secrets.length === 0) return diagnostic;
    const hide = (quoted: string): string =>
      this.#secrets.some((each) => quoted.includes(each)) ? "(secret)" : quoted;
    const { message, help } = diagnostic;
    return { ...diagnostic, message: message.replace(QUOTED, hide), ...(help && { help: help.replace(QUOTED, hide) }) };
  }

  #add(severity: Diagnostic["severity"], place: Place, code: string, message: string, help?: string): void {
    const { file, line, column } = place;
    const hint = help === undefined ? {} : { help: presentable(help) };
    this.#diagnostics.push({ severity, code, message: presentable(message), ...hint, file, line, column });
  }
}

/** One line of bounded length, without secrets. */
function presentable(text: string): string {
  const safe = text.replace(SECRET, "(secret)").replaceAll("\n", "\\n").replaceAll("\r", "\\r");
  if (safe.length <= MAX_MESSAGE_LENGTH) return safe;
  return `${safe.slice(0, MAX_MESSAGE_LENGTH / 2)}…${safe.slice(-MAX_MESSAGE_LENGTH / 2)}`;
}

function byPlace(a: Place, b: Place): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.line - b.line || a.column - b.column;
}

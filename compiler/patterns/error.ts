// What the parsers and the automata throw. They know nothing about files, so the caller adds the position.

import type { CompileErrorCode } from "../error-codes.js";

export class PatternError extends Error {
  override readonly name: string = "PatternError";
  readonly code: CompileErrorCode;
  /** What to do about it. */
  readonly help?: string;
  /** Where in the pattern the error is, in UTF-16 units from 0. */
  readonly offset?: number;

  constructor(code: CompileErrorCode, message: string, help?: string, offset?: number) {
    super(message);
    this.code = code;
    this.help = help;
    this.offset = offset;
  }
}

/** A pattern, or a question about patterns, exceeds a limit. */
export class LimitError extends PatternError {
  override readonly name: string = "LimitError";

  constructor(message: string, help = "split it into simpler patterns") {
    super("pattern-limit", message, help);
  }
}

const MAX_QUOTED = 80;

/** A pattern as a message shows it. */
export function quoted(text: string): string {
  const characters = [...text];
  return `\`${characters.length > MAX_QUOTED ? `${characters.slice(0, MAX_QUOTED).join("")}...` : text}\``;
}

// Steps through the tokens of a Java regex, and keeps the flags that are in force.

import type { CompileErrorCode } from "../../error-codes.js";
import { PatternError, quoted } from "../error.js";
import type { Syntax } from "../syntax.js";
import { type Token, tokenize } from "./tokens.js";

export class Reader {
  /** The whole pattern, for messages. */
  readonly text: string;
  /** The letters of the inline flags that are on. */
  flags: ReadonlySet<string> = new Set();
  readonly #tokens: readonly Token[];
  readonly #offsets: readonly number[];
  #at = 0;

  /** The first piece starts with a slash, and the last ends with one. */
  constructor(pieces: readonly (string | Syntax)[], text: string) {
    this.text = text;
    const tokens = tokenize(pieces);
    this.#tokens = tokens.map(({ token }) => token);
    this.#offsets = tokens.map(({ offset }) => offset);
  }

  /** The next token. Under `(?x)`, white space and comments are skipped. */
  peek(): Token | undefined {
    while (this.flags.has("x")) {
      if (this.#is(/[ \t-\r]/)) this.#at++;
      else if (this.#is(/#/)) this.#skipComment();
      else break;
    }
    return this.peekRaw();
  }

  #skipComment(): void {
    const lineEnd = this.flags.has("d") ? /[\0\n]/ : /[\0\n\r\x85\u2028\u2029]/;
    for (; this.#at < this.#tokens.length && !this.#is(lineEnd); this.#at++) {
      if (typeof this.peekRaw() !== "string") throw this.unsupported("a variable or `\\Q` in a comment");
    }
  }

  #is(characters: RegExp): boolean {
    const token = this.peekRaw();
    return typeof token === "string" && characters.test(token);
  }

  peekRaw(ahead = 0): Token | undefined {
    return this.#tokens.at(this.#at + ahead);
  }

  next(): Token | undefined {
    this.peek();
    return this.nextRaw();
  }

  nextRaw(): Token | undefined {
    return this.#tokens.at(this.#at++);
  }

  take(character: string): boolean {
    const isThere = this.peek() === character;
    if (isThere) this.#at++;
    return isThere;
  }

  /** Up to `most` characters that each match. */
  takeWhile(characters: RegExp, most = Infinity): string {
    let taken = "";
    while (taken.length < most && this.peek() !== undefined && this.#is(characters)) taken += this.nextRaw();
    return taken;
  }

  invalid(what: string, help?: string): PatternError {
    return this.#error("invalid-pattern", what, help);
  }

  unclosed(opener: string): PatternError {
    return this.invalid(`has a \`${opener}\` that is not closed`, `write \`\\${opener}\` for the character`);
  }

  /** For what Java accepts, but an automaton cannot do exactly. */
  unsupported(construct: string, help = "rewrite the pattern without it"): PatternError {
    return this.#error("unsupported-regex", `uses ${construct}, which is not supported`, help);
  }

  #error(code: CompileErrorCode, what: string, help: string | undefined): PatternError {
    const offset = this.#offsets.at(this.#at) ?? this.text.length - 1;
    return new PatternError(code, `the regex ${quoted(this.text)} ${what}`, help, offset);
  }
}

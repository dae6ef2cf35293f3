// The tokens of a Java regex, and the flags in force. `\Q...\E` is resolved first, as Java does it.

import { PatternError, quoted } from "../error.js";
import type { Syntax } from "../syntax.js";

/** A character that may be an operator, one that is quoted, or a variable's tree. */
export type Token = string | { readonly kind: "quoted"; readonly character: string } | Syntax;

export class Reader {
  /** The whole pattern, for messages. */
  readonly text: string;
  /** The letters of the inline flags that are on. */
  flags: ReadonlySet<string> = new Set();
  readonly #tokens: Token[] = [];
  readonly #offsets: number[] = [];
  #at = 0;

  /** The first piece starts with a slash, and the last ends with one. */
  constructor(pieces: readonly (string | Syntax)[], text: string) {
    this.text = text;
    let offset = 1;
    let isQuoting = false;
    for (const [position, piece] of pieces.entries()) {
      if (typeof piece !== "string") {
        this.#add(piece, offset);
        continue;
      }
      const characters = [...piece.slice(position === 0 ? 1 : 0, position === pieces.length - 1 ? -1 : undefined)];
      for (let at = 0; at < characters.length; at++) {
        const character = characters[at];
        const escaped = character === "\\" ? characters.at(at + 1) : undefined;
        const togglesQuoting: boolean = escaped === (isQuoting ? "E" : "Q");
        if (togglesQuoting) isQuoting = !isQuoting;
        else this.#add(isQuoting ? { kind: "quoted", character } : character, offset);
        offset += character.length;

        if (escaped === undefined || (isQuoting && !togglesQuoting)) continue;
        if (!togglesQuoting) this.#add(escaped, offset);
        offset += escaped.length;
        at++;
      }
    }
  }

  #add(token: Token, offset: number): void {
    this.#tokens.push(token);
    this.#offsets.push(offset);
  }

  /** The next token that counts. Under `(?x)`, white space and comments do not. */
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

  fault(what: string, help?: string): PatternError {
    return this.#error("invalid-pattern", what, help);
  }

  unclosed(opener: string): PatternError {
    return this.fault(`has a \`${opener}\` that is not closed`, `write \`\\${opener}\` for the character`);
  }

  /** For what Java accepts, but an automaton cannot do exactly. */
  unsupported(construct: string, help = "say the same without it"): PatternError {
    return this.#error("unsupported-regex", `uses ${construct}, which is not supported`, help);
  }

  #error(code: string, what: string, help: string | undefined): PatternError {
    const offset = this.#offsets.at(this.#at) ?? this.text.length - 1;
    return new PatternError(code, `the regex ${quoted(this.text)} ${what}`, help, offset);
  }
}

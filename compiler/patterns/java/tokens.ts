// Splits a Java regex into tokens. `\Q...\E` is resolved here, before any parsing, as Java does it.

import type { Syntax } from "../syntax.js";

/** A character that may be an operator, one that is quoted, or a variable's tree. */
export type Token = string | { readonly kind: "quoted"; readonly character: string } | Syntax;

export interface PlacedToken {
  readonly token: Token;
  /** In UTF-16 units of the pattern's texts. Variables take no room. */
  readonly offset: number;
}

/** The first piece starts with a slash, and the last ends with one. Quoting continues across a variable. */
export function tokenize(pieces: readonly (string | Syntax)[]): PlacedToken[] {
  const tokens: PlacedToken[] = [];
  let offset = 1;
  let isQuoting = false;

  function add(character: string): void {
    tokens.push({ token: isQuoting ? { kind: "quoted", character } : character, offset });
    offset += character.length;
  }

  function addText(text: string): void {
    const characters = [...text];
    for (let at = 0; at < characters.length; at++) {
      const escaped = characters[at] === "\\" ? characters.at(at + 1) : undefined;
      if (escaped === (isQuoting ? "E" : "Q")) {
        isQuoting = !isQuoting;
        offset += 2;
        at++;
        continue;
      }
      add(characters[at]);
      // An escape is taken whole, so that the second backslash of `\\Q` does not start quoting.
      if (escaped !== undefined && !isQuoting) add(characters[++at]);
    }
  }

  for (const [position, piece] of pieces.entries()) {
    const start = position === 0 ? 1 : 0;
    const end = position === pieces.length - 1 ? -1 : undefined;
    if (typeof piece === "string") addText(piece.slice(start, end));
    else tokens.push({ token: piece, offset });
  }
  return tokens;
}

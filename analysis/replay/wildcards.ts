// Reads a wildcard as a request means it: `*` is any text, and every other character is itself.

import { ANY_STRING, literal, type Syntax, sequence } from "../../compiler/internal.js";

export function wildcardSyntax(term: string): Syntax {
  return sequence(term.split("*").flatMap((text, position) => [...(position > 0 ? [ANY_STRING] : []), literal(text)]));
}

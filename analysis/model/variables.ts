// The places where a pattern takes in a value of the user's.

import { childrenOf, type Syntax } from "../../compiler/internal.js";

export function variablesIn(syntax: Syntax): Extract<Syntax, { kind: "variable" }>[] {
  return syntax.kind === "variable" ? [syntax] : childrenOf(syntax).flatMap(variablesIn);
}

// Questions about the texts that patterns match. Each throws `LimitError` if it exceeds a limit, or if a pattern has a
// variable. Asking about the same tree again is cheaper than asking about an equal one.

import { codePointOf } from "../patterns/ranges.js";
import { ANY_STRING, type Syntax } from "../patterns/syntax.js";
import { spanAt, symbolOf } from "./edges.js";
import { automatonOf, regionsOf } from "./regions.js";
import { FULL_TERM, NO_TERM } from "./terms.js";

export function matches(syntax: Syntax, text: string): boolean {
  if (syntax.kind === "literal") return syntax.text === text;
  const automaton = automatonOf(syntax);
  let term = automaton.start;
  for (const character of text) {
    if (term === NO_TERM || term === FULL_TERM) break;
    const { starts, targets } = automaton.edgesOf(term);
    term = targets[spanAt(starts, symbolOf(codePointOf(character)))];
  }
  return term.accepts;
}

/** One of the shortest texts that match, in readable characters where there is a choice. */
export function example(syntax: Syntax): string | undefined {
  if (syntax.kind === "literal") return syntax.text;
  const [first] = regionsOf(syntax, []);
  return first?.text;
}

export function isEmpty(syntax: Syntax): boolean {
  return example(syntax) === undefined;
}

/** Whether `b` matches every text that `a` does. */
export function isSubset(a: Syntax, b: Syntax): boolean {
  if (a === b || b === ANY_STRING) return true;
  if (a.kind === "literal") return matches(b, a.text);
  if (a.kind === "union") return a.parts.every((part) => isSubset(part, b));
  for (const { matched } of regionsOf(a, [b])) if (matched.length === 0) return false;
  return true;
}

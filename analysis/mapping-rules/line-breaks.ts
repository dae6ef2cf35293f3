// Java's `.` matches no line break and a wildcard does, so strictly `a*` is more than `/a.*/`. Nobody means that, so a
// text with a line break counts only for a pattern that asks for one.

import { invert, matches, oneOf, rangesOf, repeat, type Syntax } from "../../compiler/internal.js";

const LINE_BREAKS = ["\n", "\r", "\u0085", "\u2028", "\u2029"];

export const ONE_LINE = repeat(oneOf(invert(rangesOf(...LINE_BREAKS))), 0, Infinity);

/** Whether the text has a line break where the pattern would as well take a letter. */
export function hasStrayLineBreak(text: string, pattern: Syntax): boolean {
  const joined = LINE_BREAKS.reduce((soFar, character) => soFar.replaceAll(character, "x"), text);
  return joined !== text && matches(pattern, joined);
}

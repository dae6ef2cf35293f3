// Splits newline-delimited JSON where the servers split it.

import { MAX_LINES, overLimit } from "../refusals/limits.js";
import { malformed } from "../refusals/refusal.js";

export function linesOf(body: string): string[] {
  if (!body.endsWith("\n")) malformed("the body must end with a newline");
  const lines = body.slice(0, -1).split("\n", MAX_LINES + 1);
  return lines.length > MAX_LINES ? overLimit("the body", MAX_LINES, "lines") : lines;
}

// Splits newline-delimited JSON where the servers split it.

import { malformed } from "../refusal.js";

export function linesOf(body: string): string[] {
  if (!body.endsWith("\n")) malformed("the body must end with a newline");
  return body.slice(0, -1).split("\n");
}

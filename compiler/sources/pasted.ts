// What copying from a web page or a chat leaves in a file. A parser trips over it with a message that does not say so.

import type { CompileErrorCode } from "../error-codes.js";
import { type Source, SourceError } from "./source.js";

const LEFTOVERS = [
  { sign: /^```/m, message: "this line is a Markdown code fence", help: "remove it, and the one that closes it" },
  {
    sign: /(?<=^ {0,80}|[:,-])\u00a0/m,
    message: "this is a no-break space, which only looks like a space",
    help: "replace each one with a plain space",
  },
];

/** For a text that does not parse: an error that names such a cause, if the text has one. */
export function pastingError(source: Source, code: CompileErrorCode): SourceError | undefined {
  for (const { sign, message, help } of LEFTOVERS) {
    const offset = source.text.search(sign);
    if (offset >= 0) return new SourceError(source.placeAt(offset), code, message, help);
  }
  return undefined;
}

// Runs js-yaml's parser, and puts its errors in a policy author's words. Its own messages show the lines around a
// error, which may hold a password hash, so only their fixed wording is kept.

import { type Event, parseEvents, YAMLException } from "js-yaml";
import { MAX_NESTING } from "./limits.js";
import { pastingError } from "./pasted.js";
import { type Source, SourceError, tooDeep } from "./source.js";

export const QUOTE_IT = "if it is a pattern or a name, put it in quotes, as in `'*'`";

export function yamlEvents(source: Source): Event[] {
  try {
    // The exact limit is kept where nodes are built; this one only guards the parser's stack.
    return parseEvents(source.text, { maxDepth: MAX_NESTING + 10 });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    throw pastingError(source, "bad-yaml") ?? explain(error.reason, error.mark?.position ?? 0, source);
  }
}

function explain(reason: string, offset: number, source: Source): SourceError {
  const place = source.placeAt(offset);
  const line = source.text.slice(source.text.lastIndexOf("\n", offset - 1) + 1).split("\n", 1)[0];
  const error = (message: string, help?: string): SourceError => new SourceError(place, "bad-yaml", message, help);

  if (reason.includes("maxDepth")) return tooDeep(place);
  if (/^ *\t/.test(line)) return error("this line is indented with a tab", "YAML is indented with spaces only");
  if (reason.includes("alias")) return error("a value that starts with `*` is read as a YAML alias", QUOTE_IT);
  if (/\btag\b/.test(reason)) return error("a value that starts with `!` is read as a YAML tag", QUOTE_IT);
  if (reason.includes("escape") || reason.includes("hexadecimal")) {
    return error("a double-quoted string holds an unknown escape", "use single quotes, or write a backslash as `\\\\`");
  }
  if (/^(?:<{7}|={7}|>{7})/.test(line)) return error("this is the marker of a merge conflict", "resolve the conflict");
  const help = /\{\{|\{%/.test(line)
    ? "if this is a template, fill it in first or put it in quotes"
    : "check the indentation and the quotes, here and on the line above";
  return error(`this is not valid YAML: ${reason.split(/: |"/, 1)[0].trim()}`, help);
}

// Runs js-yaml's parser, and puts its faults in a policy author's words. Its own messages show the lines around a
// fault, which may hold a password hash, so only their fixed wording is kept.

import { type Event, parseEvents, YAMLException } from "js-yaml";
import { MAX_NESTING } from "./limits.js";
import { pastingFault } from "./pasted.js";
import { type Source, SourceError, tooDeep } from "./source.js";

export const QUOTE_IT = "if it is a pattern or a name, put it in quotes, as in `'*'`";

export function yamlEvents(source: Source): Event[] {
  try {
    // The exact limit is kept where nodes are built; this one only guards the parser's stack.
    return parseEvents(source.text, { maxDepth: MAX_NESTING + 10 });
  } catch (fault) {
    if (!(fault instanceof YAMLException)) throw fault;
    throw pastingFault(source, "bad-yaml") ?? explain(fault.reason, fault.mark?.position ?? 0, source);
  }
}

function explain(reason: string, offset: number, source: Source): SourceError {
  const place = source.placeAt(offset);
  const line = source.text.slice(source.text.lastIndexOf("\n", offset - 1) + 1).split("\n", 1)[0];
  const fault = (message: string, help?: string): SourceError => new SourceError(place, "bad-yaml", message, help);

  if (reason.includes("maxDepth")) return tooDeep(place);
  if (/^ *\t/.test(line)) return fault("this line is indented with a tab", "YAML is indented with spaces only");
  if (reason.includes("alias")) return fault("a value that starts with `*` is read as a YAML alias", QUOTE_IT);
  if (/\btag\b/.test(reason)) return fault("a value that starts with `!` is read as a YAML tag", QUOTE_IT);
  if (reason.includes("escape") || reason.includes("hexadecimal")) {
    return fault("a double-quoted string holds an unknown escape", "use single quotes, or write a backslash as `\\\\`");
  }
  if (/^(?:<{7}|={7}|>{7})/.test(line)) return fault("this is the marker of a merge conflict", "resolve the conflict");
  const help = /\{\{|\{%/.test(line)
    ? "if this is a template, fill it in first or put it in quotes"
    : "check the indentation and the quotes, here and on the line above";
  return fault(`this is not valid YAML: ${reason.split(/: |"/, 1)[0].trim()}`, help);
}

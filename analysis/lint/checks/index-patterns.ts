// Index patterns written as one would write them in a URL, or with characters that no index name has.

import {
  ANY_STRING,
  complement,
  contains,
  intersection,
  isEmpty,
  type Pattern,
  type Syntax,
  sequence,
} from "../../../compiler/internal.js";
import type { Found, Lint } from "../lint.js";

const COMMA = [0x2c, 0x2c];
const SPACE = [0x20, 0x20];
const CAPITAL = [0x41, 0x5a];
const MIN_JOINED = 2;
/** Without its outer stars it is empty, or starts like a regular expression. */
const MISREAD_IN_LIST = /^\*(?:\*$|\/)/;

export const indexPatterns: Lint = (model, found) => ({
  role({ indices, indexExclusions }) {
    for (const pattern of [...indices, ...indexExclusions].flatMap(({ names }) => names)) check(pattern, found);
    if (model.dialect === "elasticsearch") for (const { names } of indices) checkList(names, found);
  },
});

/** Elasticsearch joins a list's wildcards by cutting off their outer stars and parsing what is left anew. */
function checkList(patterns: readonly Pattern[], found: Found): void {
  const texts = new Set(patterns.map(({ text }) => text));
  if (texts.has("*") || [...texts].filter((text) => /^\/|[*?]/.test(text)).length < MIN_JOINED) return;
  for (const { text, place } of patterns.filter((pattern) => MISREAD_IN_LIST.test(pattern.text))) {
    const message = `beside other patterns, the server does not read \`${text}\` as it does alone, and as rolecast does`;
    found(place, "misread-pattern", message, text === "**" ? "write `*`" : "give it an entry of its own");
  }
}

function check({ text, syntax, place }: Pattern, found: Found): void {
  const isDateMath = text.startsWith("<") && text.endsWith(">");
  if (isDateMath) return;

  if (text.includes(",") && alwaysHas(syntax, COMMA)) {
    const message = `\`${text}\` is one pattern, not a list, and no index name has a comma`;
    found(place, "comma-in-pattern", message, "write each pattern as an item of its own");
  } else if (text.includes(" ") && alwaysHas(syntax, SPACE)) {
    const where = text.endsWith(" ") ? "ends in" : "has";
    found(place, "space-in-pattern", `\`${text}\` ${where} a space, which no index name has`, "remove the space");
  }
  if (/[A-Z]/.test(text) && alwaysHas(syntax, CAPITAL)) {
    const message = `\`${text}\` has a capital, but index names are lower-case, so only an alias can match it`;
    found(place, "capital-in-pattern", message, "write it in lower case");
  }
  if (text.startsWith("-")) {
    const message = `\`${text}\` excludes nothing: in a role, \`-\` is an ordinary character`;
    found(
      place,
      "negated-pattern",
      message,
      "list only what is allowed, or write one regular expression that leaves these names out",
    );
  }
}

/** Whether every name that the pattern matches has one of these characters, whatever its variables hold. */
function alwaysHas(syntax: Syntax, ranges: readonly number[]): boolean {
  if (contains(syntax, "variable"))
    return syntax.kind === "sequence" && syntax.parts.some((part) => alwaysHas(part, ranges));
  const without = complement(sequence([ANY_STRING, { kind: "set", ranges }, ANY_STRING]));
  return isEmpty(intersection([syntax, without])) && !isEmpty(syntax);
}

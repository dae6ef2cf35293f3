// A pattern of Elasticsearch: a Lucene regexp between slashes, or else a wildcard.

import { PatternError, quoted } from "./error.js";
import { checkText } from "./limits.js";
import { parseLuceneRegexp } from "./lucene/regexp.js";
import { ANY_CHARACTER, ANY_STRING, literal, NOTHING, type Syntax, sequence } from "./syntax.js";

const WILDCARD_TOKENS = /[*?]|\\.?|[^*?\\]+/gsu;

/** In a wildcard `*` is any string, `?` is one code point, and a backslash makes the next character literal. */
export function parseLucenePattern(text: string): Syntax {
  checkText(text);
  // On the server, the empty wildcard matches nothing, not even the empty string.
  if (text === "") return NOTHING;
  if (!text.startsWith("/")) return sequence((text.match(WILDCARD_TOKENS) ?? []).map(wildcardPart));
  if (text.length < 2 || !text.endsWith("/")) {
    const message = `the pattern ${quoted(text)} starts with \`/\` but does not end with one`;
    throw new PatternError(
      "invalid-pattern",
      message,
      "close the regexp with `/`, or write `\\/` for a plain slash",
      0,
    );
  }
  return parseLuceneRegexp(text);
}

function wildcardPart(token: string): Syntax {
  if (token === "*") return ANY_STRING;
  if (token === "?") return ANY_CHARACTER;
  return literal(token.length > 1 && token.startsWith("\\") ? token.slice(1) : token);
}

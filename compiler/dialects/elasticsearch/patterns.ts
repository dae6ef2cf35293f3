// The two ways in which Elasticsearch reads a pattern of a role.

import type { Pattern } from "../../model.js";
import { parseLucenePattern } from "../../patterns/elasticsearch.js";
import { literal, NOTHING, type Syntax, union } from "../../patterns/syntax.js";
import type { Text } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { reportingErrors } from "../pattern-errors.js";

/** A wildcard with escapes, or a regexp. */
export function readPattern({ text, place }: Text, report: Report): Pattern {
  return { text, syntax: reportingErrors(place, report, () => parseLucenePattern(text)) ?? NOTHING, place };
}

/** The same, but a name with no wildcard is compared as it is, backslashes included. */
export function readName(name: Text, report: Report): Pattern {
  const { text, place } = name;
  return /^\/|[*?]/.test(text) ? readPattern(name, report) : { text, syntax: literal(text), place };
}

export function anyOf(patterns: readonly Pattern[]): Syntax {
  return union(patterns.map(({ syntax }) => syntax));
}

/** For the patterns of the vendor's tables, which are known to parse. */
export function tablePatterns(texts: readonly string[]): Syntax {
  return union(texts.map((text) => parseLucenePattern(text)));
}

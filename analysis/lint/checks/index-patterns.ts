// Index patterns written as one would write them in a URL, or with characters that no index name has.

import type { Dialect } from "../../../compiler/index.js";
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
import { exclusionRegex } from "../exclusion-regex.js";
import type { Found, Lint } from "../lint.js";

const COMMA = [0x2c, 0x2c];
const COLON = [0x3a, 0x3a];
const SPACE = [0x20, 0x20];
const CAPITAL = [0x41, 0x5a];
const MIN_JOINED = 2;
/** Without its outer stars it is empty, or starts like a regular expression. */
const MISREAD_IN_LIST = /^\*(?:\*$|\/)/;

export const indexPatterns: Lint = ({ dialect }, found) => ({
  role({ indices, indexExclusions }) {
    const lists = [...indices, ...indexExclusions].map(({ names }) => names);
    for (const pattern of lists.flat()) checkCharacters(pattern, found);
    // In Search Guard 6, each pattern is an entry of its own.
    for (const names of dialect === "search-guard-6" ? [lists.flat()] : lists) checkNegations(names, dialect, found);
    if (dialect !== "elasticsearch") return;
    for (const { names, clusters } of indices) {
      checkList(names, found);
      for (const pattern of names) checkRequestSyntax(pattern, clusters !== undefined, found);
    }
  },
});

function checkNegations(patterns: readonly Pattern[], dialect: Dialect, found: Found): void {
  const texts = patterns.map(({ text }) => text);
  for (const { text, place } of patterns.filter((pattern) => pattern.text.startsWith("-"))) {
    const regex = exclusionRegex(texts, dialect);
    const message = `\`${text}\` excludes nothing: in a role, \`-\` is an ordinary character`;
    const fix = regex
      ? `replace these patterns with the one regular expression \`${regex}\``
      : "list only what is allowed, or write one regular expression that leaves these names out";
    found(place, "negated-pattern", message, fix);
  }
}

/** Elasticsearch resolves these in a request, but matches them letter by letter in a role. */
function checkRequestSyntax({ text, syntax, place }: Pattern, isRemote: boolean, found: Found): void {
  const report = (reason: string, fix: string): void =>
    found(place, "request-syntax-in-pattern", `\`${text}\` matches no index: ${reason}`, fix);
  if (isDateMath(text)) {
    const wildcard = text.slice(1, -1).replace(/\{.*\}/s, "*");
    report("date math works in requests, but not in roles", `write a wildcard, such as \`${wildcard}\``);
  } else if (text === "_all") {
    report("`_all` works in requests, but not in roles", "write `*`");
  } else if (!isRemote && /^[^:/]+:[^:]/.test(text) && alwaysHas(syntax, COLON)) {
    const fix = "grant it under `remote_indices`, or in a role of the same name on the remote cluster";
    report("`indices` covers only local indices, whose names have no colon", fix);
  }
}

function isDateMath(text: string): boolean {
  return text.startsWith("<") && text.endsWith(">");
}

/** Elasticsearch joins a list's wildcards by cutting off their outer stars and parsing what is left anew. */
function checkList(patterns: readonly Pattern[], found: Found): void {
  const texts = new Set(patterns.map(({ text }) => text));
  if (texts.has("*") || [...texts].filter((text) => /^\/|[*?]/.test(text)).length < MIN_JOINED) return;
  for (const { text, place } of patterns.filter((pattern) => MISREAD_IN_LIST.test(pattern.text))) {
    const message = `the server reads \`${text}\` differently when it is listed with other wildcards; rolecast reads it as if it stood alone`;
    found(place, "misread-pattern", message, text === "**" ? "write `*`" : "give it an entry of its own");
  }
}

function checkCharacters({ text, syntax, place }: Pattern, found: Found): void {
  // Date math and unexpanded variables have findings of their own.
  if (isDateMath(text) || text.includes("{{")) return;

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
}

/** Whether every name that the pattern matches has one of these characters, whatever its variables hold. */
function alwaysHas(syntax: Syntax, ranges: readonly number[]): boolean {
  if (contains(syntax, "variable"))
    return syntax.kind === "sequence" && syntax.parts.some((part) => alwaysHas(part, ranges));
  const without = complement(sequence([ANY_STRING, { kind: "set", ranges }, ANY_STRING]));
  return isEmpty(intersection([syntax, without])) && !isEmpty(syntax);
}

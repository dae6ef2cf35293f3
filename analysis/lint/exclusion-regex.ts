// Writes the regular expression for "these indices, except those", which is what a pattern such as `-secret*` was for.

import type { Dialect } from "../../compiler/index.js";

/** Wildcards made only of these can be translated one character at a time. */
const SIMPLE_WILDCARD = /^[\w.*?-]+$/;

/** Undefined if there is nothing to include, or if a pattern is more than a simple wildcard. */
export function exclusionRegex(patterns: readonly string[], dialect: Dialect): string | undefined {
  const excluded = patterns.filter((text) => text.startsWith("-")).map((text) => text.slice(1));
  const included = patterns.filter((text) => !text.startsWith("-"));
  if (included.length === 0 || ![...included, ...excluded].every((text) => SIMPLE_WILDCARD.test(text)))
    return undefined;

  // Search Guard 6 ends a pattern at its first dot.
  const [anyCharacter, dot] = dialect === "search-guard-6" ? ["\\S", "\\x2e"] : [".", "[.]"];
  const translations: Record<string, string> = { "*": `${anyCharacter}*`, "?": anyCharacter, ".": dot };
  const anyOf = (wildcards: readonly string[]): string => {
    const regexes = wildcards.map((text) => text.replace(/[*?.]/g, (sign) => translations[sign]));
    return regexes.length === 1 ? regexes[0] : `(${regexes.join("|")})`;
  };
  if (dialect === "elasticsearch") return `/${anyOf(included)}&~(${anyOf(excluded)})/`;
  return `/(?!${anyOf(excluded)}$)${anyOf(included)}/`;
}

// Keeps a wildcard working after the guard has replaced it with names: when one of them is deleted or closed, and when
// they are too many for a URL.

import { type Catalog, expand, matchesWildcard, type Reach } from "../../bindings/internal.js";
import type { Context } from "../context.js";
import type { Scope } from "../operations/operation.js";
import { unsupported } from "../refusals/refusal.js";
import { checkName, hasWildcard } from "../request/names.js";

/** The servers refuse a request line of over 4,096 bytes by default, and the parameters need room too. */
export const MAX_NAMES_LENGTH = 3000;

export function encodedNames(names: readonly string[]): string {
  return names.map(encodeURIComponent).join();
}

/** The cluster skips a missing or closed index under a wildcard, but fails on one that the caller has named. */
export function canSkipUnavailable({ question: { expression } }: Scope, { catalog }: Context): boolean {
  if (!hasWildcard(expression)) return false;
  const named = expression.split(",").filter((term) => !hasWildcard(term) && !term.startsWith("-"));
  return named.every((name) => catalog?.entries.get(name)?.attributes.includes("closed") === false);
}

/**
 * A shorter list that stands for exactly these names in the catalog, or undefined if the names fit in a URL.
 * It may also match an index that is newer than the catalog, which changing-names.ts deals with.
 */
export function wildcardsFor(names: readonly string[], scope: Scope, { catalog }: Context): string[] | undefined {
  const { expression, expand_wildcards: reach = ["open"] } = scope.question;
  if (!catalog || !hasWildcard(expression) || encodedNames(names).length <= MAX_NAMES_LENGTH) return undefined;

  const granted = new Set(names.map(checkName));
  const others = otherNames(granted, catalog, reach);
  const written = expression.split(",").filter((term) => /^[\w.][\w.*-]*$/.test(term) && term.includes("*"));
  const kept = written.filter((pattern) => !others.some((name) => matchesWildcard(pattern, name)));
  const left = names.filter((name) => !kept.some((pattern) => matchesWildcard(pattern, name)));
  const patterns = [...kept, ...byPrefix(left.sort(), others.sort())];
  if (encodedNames(patterns).length > MAX_NAMES_LENGTH) {
    unsupported(`this request on ${names.length} indices, whose names do not fit in a URL: use [_msearch]`);
  }
  return patterns;
}

/** The names that a wildcard could reach and must not. One that starts with a dot also reaches hidden indices. */
function otherNames(granted: ReadonlySet<string>, catalog: Catalog, reach: Reach): string[] {
  const reachable = expand("*,.*", catalog, false, reach).names;
  return reachable.filter((name) => !granted.has(name));
}

/** Replaces each run of names with their common prefix, as far as no other name has it. Both lists are sorted. */
function byPrefix(names: readonly string[], others: readonly string[]): string[] {
  const patterns: string[] = [];
  let next = 0;
  for (let start = 0; start < names.length; ) {
    const first = names[start];
    while (next < others.length && others[next] < first) next++;
    // The nearest other names on each side share the longest prefixes with it.
    const taken = Math.max(sharedLength(first, others[next - 1] ?? ""), sharedLength(first, others[next] ?? ""));
    let end = start + 1;
    while (end < names.length && sharedLength(first, names[end]) > taken) end++;
    patterns.push(end - start === 1 ? first : `${first.slice(0, sharedLength(first, names[end - 1]))}*`);
    start = end;
  }
  return patterns;
}

/** A prefix never ends between the two halves of a character. */
function sharedLength(first: string, second: string): number {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return /[\ud800-\udbff]/.test(first.charAt(length - 1)) ? length - 1 : length;
}

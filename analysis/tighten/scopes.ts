// Narrows an index pattern to the names that were used through it. A name from a log never becomes a pattern: it is
// written only if it has no special character, and the only wildcard is one that we put after a prefix of it.
// Whatever is written lies within the old pattern.

import { isSubset, listIn, literal, type Pattern, type Syntax } from "../../compiler/internal.js";
import { seriesPrefix } from "../audit-log/dated-names.js";
import { wildcardSyntax } from "../replay/wildcards.js";

/** The whole of a pattern, or a part of it. */
export type Scope = Omit<Pattern, "place">;

/** No dialect gives these characters a special meaning in a pattern. */
const SAFE_NAME = /^[\p{L}\p{N}._@][\p{L}\p{N}._@+=-]*$/u;
/** This many names with a common prefix are written as one pattern. */
const MIN_NAMES_TO_FOLD = 3;

export function isSafeName(name: string): boolean {
  return SAFE_NAME.test(name);
}

export class Scopes {
  /** Equal scopes are one object, and automata are cached by object. */
  readonly #byText = new Map<string, Scope>();

  /**
   * The narrowest scope that has the name and its successors. `wildcards` are those through which a client reached the
   * name. A server that refuses wildcards would refuse them once a new index matched, so the scope must cover them.
   */
  around(name: string, pattern: Pattern, wildcards: readonly Syntax[]): Scope {
    if (!isSafeName(name) || pattern.pieces !== undefined) return pattern;
    const series = seriesPrefix(name);
    const wider = prefixesOf(name).filter((prefix) => series === undefined || prefix.length < series.length);
    const candidates = [series === undefined ? name : `${series}*`, ...wider.map((prefix) => `${prefix}*`)];
    const text = candidates.find((each) => wildcards.every((term) => isSubset(term, this.#of(each).syntax)));
    return text === undefined ? pattern : this.#within(text, pattern);
  }

  /** Replaces names that share a prefix with one pattern, because new indices of the same family are likely. */
  fold(scopes: readonly Scope[], pattern: Pattern): Scope[] {
    const byPrefix = new Map<string, Scope[]>();
    for (const scope of scopes) {
      if (scope !== pattern) for (const prefix of prefixesOf(scope.text)) listIn(byPrefix, prefix).push(scope);
    }
    const folded = new Set(scopes);
    for (const [prefix, members] of [...byPrefix].sort(([a], [b]) => b.length - a.length)) {
      const left = members.filter((member) => folded.has(member));
      if (left.length < MIN_NAMES_TO_FOLD) continue;
      for (const member of left) folded.delete(member);
      folded.add(this.#within(`${prefix}*`, pattern));
    }
    return [...folded];
  }

  #within(text: string, pattern: Pattern): Scope {
    const scope = this.#of(text);
    return text !== pattern.text && isSubset(scope.syntax, pattern.syntax) ? scope : pattern;
  }

  #of(text: string): Scope {
    const scope = this.#byText.get(text) ?? { text, syntax: text.endsWith("*") ? wildcardSyntax(text) : literal(text) };
    this.#byText.set(text, scope);
    return scope;
  }
}

/** Each ends in a separator. The longest comes first. */
function prefixesOf(name: string): string[] {
  return [...name.matchAll(/(?<=[^-_.])[-_.]/g)].map(({ index }) => name.slice(0, index + 1)).reverse();
}

// Compares patterns in pairs. Most pairs already differ in their fixed starts or ends, and need no automaton.

import {
  automatonOf,
  contains,
  example,
  type IndexGrant,
  intersection,
  isSubset,
  matches,
  NO_TERM,
  type Pattern,
  repeat,
  type Syntax,
  sequence,
  spanAt,
} from "../../compiler/internal.js";

/** A pattern without variables, and the text that all its matches start and end with. */
export interface AffixedPattern extends Pattern {
  readonly start: string;
  readonly end: string;
}

const DOT_DIGIT_OR_LETTER: Syntax = { kind: "set", ranges: [0x2e, 0x2e, 0x30, 0x39, 0x61, 0x7a] };
/** All but spaces, control characters, `*`, `,` and `:`. */
const NAME_CHARACTER: Syntax = { kind: "set", ranges: [0x21, 0x29, 0x2b, 0x2b, 0x2d, 0x39, 0x3b, 0xd7ff] };
/** What a request can name as one index, or as a field that is not metadata. */
const PLAIN_NAME = sequence([DOT_DIGIT_OR_LETTER, repeat(NAME_CHARACTER, 0, Infinity)]);

const MAX_QUICK_PAIRS = 64;

const affixedLists = new WeakMap<readonly Pattern[], AffixedPattern[]>();

/** Leaves out patterns with variables, which differ from user to user. */
export function withAffixes(patterns: readonly Pattern[]): AffixedPattern[] {
  const known =
    affixedLists.get(patterns) ?? patterns.filter(({ syntax }) => !contains(syntax, "variable")).map(affixed);
  affixedLists.set(patterns, known);
  return known;
}

function affixed({ text, syntax, place }: Pattern): AffixedPattern {
  const parts = syntax.kind === "sequence" ? syntax.parts : [syntax];
  const textOf = (part: Syntax | undefined): string => (part?.kind === "literal" ? part.text : "");
  return { text, syntax, place, start: textOf(parts[0]), end: textOf(parts.at(-1)) };
}

export function mayOverlap(a: AffixedPattern, b: AffixedPattern): boolean {
  const startsAgree = a.start.startsWith(b.start) || b.start.startsWith(a.start);
  return startsAgree && (a.end.endsWith(b.end) || b.end.endsWith(a.end));
}

export function covers(wide: AffixedPattern, narrow: AffixedPattern): boolean {
  if (!mayOverlap(wide, narrow)) return false;
  if (narrow.syntax.kind === "literal") return matches(wide.syntax, narrow.syntax.text);
  const sample = example(narrow.syntax);
  return sample !== undefined && matches(wide.syntax, sample) && isSubset(narrow.syntax, wide.syntax);
}

/**
 * Whether a short walk through both automata shows that no text matches both. It reuses the states that each pattern has
 * built, where an intersection would build new ones for every pair.
 */
function areQuicklyDisjoint(a: Syntax, b: Syntax): boolean {
  const first = automatonOf(a);
  const second = automatonOf(b);
  const pairs = [[first.start, second.start]];
  for (const [one, other] of pairs) {
    if ((one.accepts && other.accepts) || pairs.length > MAX_QUICK_PAIRS) return false;
    const ones = first.edgesOf(one);
    const others = second.edgesOf(other);
    for (const symbol of ones.starts.concat(others.starts)) {
      const next = ones.targets[spanAt(ones.starts, symbol)];
      const otherNext = others.targets[spanAt(others.starts, symbol)];
      if (next === NO_TERM || otherNext === NO_TERM) continue;
      if (!pairs.some((pair) => pair[0] === next && pair[1] === otherNext)) pairs.push([next, otherNext]);
    }
  }
  return true;
}

/** A name that all of these match. */
export function plainName(...languages: Syntax[]): string | undefined {
  const names = intersection([...languages, PLAIN_NAME]);
  const shortest = example(names);
  // `logs-` would look like a pattern that has been cut off.
  return shortest !== undefined && /[-_.]$/.test(shortest) && matches(names, `${shortest}1`)
    ? `${shortest}1`
    : shortest;
}

/** A name that a pattern of each list matches. */
export function sharedName(some: readonly Pattern[], others: readonly Pattern[]): string | undefined {
  for (const a of withAffixes(some)) {
    for (const b of withAffixes(others)) {
      const name =
        mayOverlap(a, b) && !areQuicklyDisjoint(a.syntax, b.syntax) ? plainName(a.syntax, b.syntax) : undefined;
      if (name !== undefined) return name;
    }
  }
  return undefined;
}

/** Whether some index is under both entries. Patterns with variables count only where they have the same text. */
export function entriesOverlap(a: IndexGrant, b: IndexGrant): boolean {
  const texts = new Set(a.names.map(({ text }) => text));
  return b.names.some(({ text }) => texts.has(text)) || sharedName(a.names, b.names) !== undefined;
}

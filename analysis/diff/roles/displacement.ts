// When several restrictions apply to one index through a regex, a `?` or an alias, Search Guard keeps only some of them.
// Which ones depends on how the patterns are written and on all of a user's roles, so a change there cannot be proved safe.

import { quoteList } from "../../words.js";
import type { Comparison } from "../model/comparison.js";
import { type Entry, hasRestriction } from "../model/entries.js";
import { type Both, both, distinctBy, SIDES, type Side, unmatched } from "../model/sides.js";
import type { Uncertainty } from "../types.js";
import { type RoleChange, subjectOf } from "./role-changes.js";

/** From this many patterns on, adding or removing one can resize the server's map, and so reorder all the others. */
export const RESIZING_KEY_COUNT = 12;

export class Displacements {
  readonly #comparison: Comparison;
  /** Empty for a server that keeps every restriction. */
  readonly #restricted: Both<readonly Entry[]>;
  readonly #canReorder = new Map<Side, boolean>();

  constructor(comparison: Comparison) {
    this.#comparison = comparison;
    this.#restricted = both((side) => {
      if (!comparison.models[side].switches.restrictionsByKey) return [];
      const entries = [...comparison.pairs.values()].flatMap((pair) => pair.entries[side]);
      return distinctBy(entries.filter(hasRestriction), (entry) => this.#keyOf(entry));
    });
  }

  /** Throws `LimitError`. */
  uncertaintyOf(change: RoleChange): Uncertainty | undefined {
    const { pair } = change;
    const only = unmatched(
      both((side) => pair.entries[side].filter(hasRestriction).map((entry) => ({ entry, key: this.#keyOf(entry) }))),
    );
    for (const side of SIDES) {
      for (const { entry } of only[side]) {
        const colliding = this.#restricted[side].find((other) => this.#mayCollide(entry, other));
        if (colliding === undefined && !this.#mayReorderOthers(side)) continue;
        const patterns = colliding ? quoteList([entry.pattern.text, colliding.pattern.text]) : "several patterns";
        const message = `${subjectOf(change)} may change which restriction applies where ${patterns} overlap, since the server drops some`;
        return { role: pair.name, message, [side]: entry.pattern.place };
      }
    }
    return this.#rewrittenPattern(change);
  }

  /** Where the cluster resolves the patterns, a wildcard and its regex restrict hidden and missing indices differently. */
  #rewrittenPattern({ pair, changed }: RoleChange): Uncertainty | undefined {
    const { models, overlaps, keys } = this.#comparison;
    if (!models.old.switches.keysAreResolved && !models.new.switches.keysAreResolved) return undefined;
    const meetsRestriction = (entry: Entry): boolean =>
      hasRestriction(entry) ||
      (keys.everySpellingCounts &&
        this.#restricted.new.some(({ pattern }) => overlaps.shareName(entry.pattern, pattern)));
    const only = unmatched(
      both((side) => changed[side].filter(({ grant }) => grant).map((entry) => ({ entry, key: entry.pattern.text }))),
    );
    for (const { entry } of only.new.filter((each) => meetsRestriction(each.entry))) {
      const before = only.old.find((each) => overlaps.shareName(entry.pattern, each.entry.pattern))?.entry.pattern;
      if (before === undefined) continue;
      const message = `role \`${pair.name}\` replaces \`${before.text}\` with \`${entry.pattern.text}\`, and on this release the way a pattern is written decides which restrictions apply`;
      return { role: pair.name, message, old: before.place, new: entry.pattern.place };
    }
    return undefined;
  }

  #keyOf({ pattern, grant }: Entry): string {
    return JSON.stringify([pattern.text, grant && this.#comparison.keys.ofRestrictions(grant)]);
  }

  #mayCollide(a: Entry, b: Entry): boolean {
    const { overlaps } = this.#comparison;
    if (a.pattern.text === b.pattern.text || !shareKind(a, b)) return false;
    if (overlaps.shareAliasedIndex(a.pattern, b.pattern)) return true;
    return (this.#isUnresolved(a) || this.#isUnresolved(b)) && overlaps.shareName(a.pattern, b.pattern);
  }

  /** The server resolves any other pattern to the indices that it matches, and then loses no restriction. */
  #isUnresolved({ pattern }: Entry): boolean {
    return /^\/|\?/.test(pattern.text) || this.#comparison.overlaps.aliasedIndicesOf(pattern).size > 0;
  }

  #mayReorderOthers(side: Side): boolean {
    if (!this.#canReorder.has(side)) {
      const restricted = this.#restricted[side];
      const mayResize = restricted.length >= RESIZING_KEY_COUNT || this.#comparison.catalog !== undefined;
      const unresolved = restricted.filter((entry) => this.#isUnresolved(entry));
      this.#canReorder.set(side, mayResize && unresolved.some((a) => unresolved.some((b) => this.#mayCollide(a, b))));
    }
    return this.#canReorder.get(side) === true;
  }
}

function shareKind({ grant: a }: Entry, { grant: b }: Entry): boolean {
  return Boolean(
    (a?.query && b?.query) || (a?.fields && b?.fields) || (a?.maskedFields?.length && b?.maskedFields?.length),
  );
}

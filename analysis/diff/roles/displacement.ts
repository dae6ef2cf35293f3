// Search Guard keeps only some of the restrictions that meet on one index, once a regex, a `?` or an alias is involved.
// Which ones depends on the patterns' spelling and on all of a user's roles, so a change there is a doubt.

import { quoteList } from "../../words.js";
import type { Comparison } from "../model/comparison.js";
import { type Entry, isRestricted } from "../model/entries.js";
import { type Both, both, distinctBy, SIDES, type Side, unmatched } from "../model/sides.js";
import type { Uncertainty } from "../types.js";
import type { RoleChange } from "./role-changes.js";

/** From this many patterns on, one more or less can resize the server's map, and so reorder all the others. */
const RESIZING_KEY_COUNT = 12;

export class Displacements {
  readonly #comparison: Comparison;
  /** Empty where the server drops none. */
  readonly #restricted: Both<readonly Entry[]>;
  readonly #canReorder = new Map<Side, boolean>();

  constructor(comparison: Comparison) {
    this.#comparison = comparison;
    this.#restricted = both((side) => {
      if (!comparison.models[side].switches.restrictionsByKey) return [];
      const entries = [...comparison.pairs.values()].flatMap((pair) => pair.entries[side]);
      return distinctBy(entries.filter(isRestricting), (entry) => this.#keyOf(entry));
    });
  }

  /** Throws `LimitError`. */
  uncertaintyOf({ pair, loss }: RoleChange): Uncertainty | undefined {
    const only = unmatched(
      both((side) => pair.entries[side].filter(isRestricting).map((entry) => ({ entry, key: this.#keyOf(entry) }))),
    );
    const subject = `${loss ? "losing " : ""}role \`${pair.name}\``;
    for (const side of SIDES) {
      for (const { entry } of only[side]) {
        const colliding = this.#restricted[side].find((other) => this.#mayCollide(entry, other));
        if (colliding === undefined && !this.#mayReorderOthers(side)) continue;
        const patterns = colliding ? quoteList([entry.pattern.text, colliding.pattern.text]) : "several patterns";
        const message = `${subject} may change which restriction counts where ${patterns} meet, since the server drops some`;
        return { role: pair.name, message, [side]: entry.pattern.place };
      }
    }
    return undefined;
  }

  #keyOf({ pattern, grant }: Entry): string {
    return JSON.stringify([pattern.text, grant && this.#comparison.reader.restrictionTerms(grant)]);
  }

  #mayCollide(a: Entry, b: Entry): boolean {
    const { overlaps } = this.#comparison;
    if (a.pattern.text === b.pattern.text || !shareKind(a, b)) return false;
    if (overlaps.shareAliasedIndex(a.pattern, b.pattern)) return true;
    return (this.#isUnresolved(a) || this.#isUnresolved(b)) && overlaps.shareName(a.pattern, b.pattern);
  }

  /** The server files any other pattern under each index that it matches, where none is lost. */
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

function isRestricting({ grant }: Entry): boolean {
  return grant !== undefined && isRestricted(grant);
}

function shareKind({ grant: a }: Entry, { grant: b }: Entry): boolean {
  return Boolean(
    (a?.query && b?.query) || (a?.fields && b?.fields) || (a?.maskedFields?.length && b?.maskedFields?.length),
  );
}

// Whether two entries overlap: on one name for some user, or on one index through the catalog's aliases.

import { type Catalog, type CatalogEntry, concreteIndices } from "../../../bindings/internal.js";
import { intersection, isEmpty, matches, type Pattern } from "../../../compiler/internal.js";
import { forAnyUser } from "../../mapping-rules/rewrite.js";
import { type AffixedPattern, mayOverlap, withAffixes } from "../../model/overlap.js";

export class Overlaps {
  readonly #catalog: Catalog | undefined;
  readonly #affixedPatterns = new Map<Pattern, AffixedPattern>();
  readonly #reached = new Map<Pattern, ReadonlySet<CatalogEntry>>();

  constructor(catalog: Catalog | undefined) {
    this.#catalog = catalog;
  }

  /** Throws `LimitError`. */
  shareName(a: Pattern, b: Pattern): boolean {
    const [first, second] = [this.#affixed(a), this.#affixed(b)];
    return mayOverlap(first, second) && !isEmpty(intersection([first.syntax, second.syntax]));
  }

  shareAliasedIndex(a: Pattern, b: Pattern): boolean {
    const reached = this.aliasedIndicesOf(a);
    return reached.size > 0 && [...this.aliasedIndicesOf(b)].some((index) => reached.has(index));
  }

  /** The indices with more than one name that the pattern reaches by any of them. */
  aliasedIndicesOf(pattern: Pattern): ReadonlySet<CatalogEntry> {
    let reached = this.#reached.get(pattern);
    if (reached === undefined) {
      const related = [...(this.#catalog?.related.values() ?? [])];
      reached = new Set(
        related.filter(({ name }) => matches(this.#affixed(pattern).syntax, name)).flatMap(concreteIndices),
      );
      this.#reached.set(pattern, reached);
    }
    return reached;
  }

  #affixed(pattern: Pattern): AffixedPattern {
    const affixed =
      this.#affixedPatterns.get(pattern) ?? withAffixes([{ ...pattern, syntax: forAnyUser(pattern.syntax) }])[0];
    this.#affixedPatterns.set(pattern, affixed);
    return affixed;
  }
}

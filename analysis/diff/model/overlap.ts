// Whether two entries can meet: on one name for some user, or on one index through the catalog's aliases.

import { type Catalog, type CatalogEntry, concreteIndices } from "../../../bindings/internal.js";
import { intersection, isEmpty, matches, type Pattern } from "../../../compiler/internal.js";
import { forAnyUser } from "../../mapping-rules/rewrite.js";
import { mayOverlap, type Shape, shapesOf } from "../../model/overlap.js";

export class Overlaps {
  readonly #catalog: Catalog | undefined;
  readonly #shapes = new Map<Pattern, Shape>();
  readonly #reached = new Map<Pattern, ReadonlySet<CatalogEntry>>();

  constructor(catalog: Catalog | undefined) {
    this.#catalog = catalog;
  }

  /** Throws `LimitError`. */
  shareName(a: Pattern, b: Pattern): boolean {
    const [first, second] = [this.#shapeOf(a), this.#shapeOf(b)];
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
        related.filter(({ name }) => matches(this.#shapeOf(pattern).syntax, name)).flatMap(concreteIndices),
      );
      this.#reached.set(pattern, reached);
    }
    return reached;
  }

  #shapeOf(pattern: Pattern): Shape {
    const shape = this.#shapes.get(pattern) ?? shapesOf([{ ...pattern, syntax: forAnyUser(pattern.syntax) }])[0];
    this.#shapes.set(pattern, shape);
    return shape;
  }
}

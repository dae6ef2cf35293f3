// What the readers of one policy share.

import type { Place } from "../../diagnostics.js";
import type { Syntax } from "../../patterns/syntax.js";
import type { Report } from "../../sources/report.js";
import type { ChosenRelease, ReleaseName } from "../releases.js";
import { PRODUCTS, type Product, type SearchGuardDialect } from "./products.js";

export interface Context {
  readonly dialect: SearchGuardDialect;
  readonly chosen: ChosenRelease;
  readonly product: Product;
  readonly report: Report;
  /** The position that messages give for the product's static entries. */
  readonly builtIn: Place;
  /** Patterns without variables, by their text. Equal patterns share a tree, which the emitter caches by. */
  readonly trees: Map<string, Syntax>;
}

export function createContext(dialect: SearchGuardDialect, chosen: ChosenRelease, report: Report): Context {
  const product = PRODUCTS[chosen.release.name as ReleaseName<SearchGuardDialect>];
  const builtIn = { file: `(built into ${product.release})`, line: 1, column: 1 };
  return { dialect, chosen, product, report, builtIn, trees: new Map() };
}

// Gives syntax trees with the same structure the same id.

import { Numbering } from "../collections.js";
import { childrenOf, type Syntax } from "./syntax.js";

export class TreeIds {
  readonly #known = new Map<Syntax, number>();
  readonly #numbering = new Numbering<Syntax>();

  of(syntax: Syntax): number {
    let id = this.#known.get(syntax);
    if (id === undefined) {
      const children = childrenOf(syntax).map((child) => this.of(child));
      id = this.#numbering.of(`${syntax.kind} ${children} ${detailsOf(syntax)}`, () => syntax);
      this.#known.set(syntax, id);
    }
    return id;
  }
}

function detailsOf(syntax: Syntax): string {
  switch (syntax.kind) {
    case "literal":
      return syntax.text;
    case "set":
      return syntax.ranges.join();
    case "repeat":
      return `${syntax.min} ${syntax.max}`;
    case "look":
      return `${syntax.side} ${syntax.negated}`;
    case "variable":
      return JSON.stringify(syntax.value);
    default:
      return "";
  }
}

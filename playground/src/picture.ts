// Draws a graph: its cards as lists, which a keyboard and a screen reader can walk, and curves between them.

import { element, placeButton, prose, type Reveal } from "./dom.js";
import type { Card, Graph } from "./graph.js";

const SVG = "http://www.w3.org/2000/svg";

export class Picture {
  readonly #host: HTMLElement;
  readonly #reveal: Reveal;
  readonly #curves = document.createElementNS(SVG, "svg");
  readonly #items = new Map<Card, HTMLElement>();

  constructor(host: HTMLElement, reveal: Reveal) {
    this.#host = host;
    this.#reveal = reveal;
    this.#curves.ariaHidden = "true";
    new ResizeObserver(() => this.#connect()).observe(host);
  }

  show(graph: Graph | undefined): void {
    this.#items.clear();
    const columns = Object.entries(graph ?? {}).map(([title, cards]) => {
      const items =
        cards.length > 0 ? cards.map((card) => this.#item(card)) : [element("li", "card idle missed", prose("none"))];
      return element("section", "", element("h3", "", title), element("ul", "", ...items));
    });
    this.#host.replaceChildren(this.#curves, ...columns);
    this.#connect();
  }

  #item(card: Card): HTMLElement {
    const lines = card.lines.map((line) => prose(line));
    const item = element(
      "li",
      `card ${look(card)}`,
      element("strong", "", card.title),
      ...lines,
      placeButton(card.place, this.#reveal),
    );
    this.#items.set(card, item);
    return item;
  }

  #connect(): void {
    const origin = this.#host.getBoundingClientRect();
    const boxes = new Map([...this.#items].map(([card, item]) => [card, item.getBoundingClientRect()]));
    const paths = [...boxes].flatMap(([card, end]) =>
      card.from.flatMap((source) => {
        const start = boxes.get(source);
        return start ? [curve(start, end, origin, look(card))] : [];
      }),
    );
    this.#curves.replaceChildren(...paths);
  }
}

function look({ tone, missed }: Card): string {
  return missed ? `${tone} missed` : tone;
}

/** From the right edge of one box to the left edge of another. */
function curve(start: DOMRect, end: DOMRect, origin: DOMRect, className: string): SVGPathElement {
  const middleOf = ({ top, height }: DOMRect): number => top + height / 2 - origin.top;
  const [x1, y1] = [start.right - origin.left, middleOf(start)];
  const [x2, y2] = [end.left - origin.left, middleOf(end)];
  const bend = (x1 + x2) / 2;
  const path = document.createElementNS(SVG, "path");
  path.setAttribute("d", `M ${x1} ${y1} C ${bend} ${y1}, ${bend} ${y2}, ${x2} ${y2}`);
  path.setAttribute("class", className);
  return path;
}

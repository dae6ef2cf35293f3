// Draws a graph: its cards as lists, which a keyboard and a screen reader can walk, and curves between them.

import { breakable, element, prose } from "../ui/dom.js";
import type { Card, Graph } from "../worker/graph.js";
import { type Actions, placeButton } from "./view.js";

const SVG = "http://www.w3.org/2000/svg";
const MAX_CARDS = 8;
const MAX_LINES = 6;

export function picture(graph: Graph, actions: Actions): HTMLElement {
  const items = new Map<Card, HTMLElement>();
  const columns = Object.entries(graph).map(([title, cards]) => {
    const shown = mostTelling(cards).map((card) => {
      const item = cardItem(card, actions);
      items.set(card, item);
      return item;
    });
    const rest = cards.length === 0 ? "none" : cards.length > MAX_CARDS && `and ${cards.length - MAX_CARDS} more`;
    const last = rest && element("li", "card idle missed", element("span", "", rest));
    return element("div", "column", element("h3", "", title), element("ul", "", ...shown, last));
  });
  const curves = document.createElementNS(SVG, "svg");
  curves.ariaHidden = "true";
  const host = element("div", "picture", curves, ...columns);
  new ResizeObserver(() => connect(host, curves, items)).observe(host);
  return host;
}

/** Those that lead to a grant are never the ones to be left out. */
function mostTelling(cards: readonly Card[]): readonly Card[] {
  if (cards.length <= MAX_CARDS) return cards;
  return cards.toSorted((a, b) => Number(b.tone === "good") - Number(a.tone === "good")).slice(0, MAX_CARDS);
}

function cardItem(card: Card, actions: Actions): HTMLElement {
  const { title, lines, place } = card;
  const shown = lines.slice(0, MAX_LINES).map((line) => prose(line));
  const rest = lines.length > MAX_LINES && prose(`and ${lines.length - MAX_LINES} more`);
  return element(
    "li",
    `card ${look(card)}`,
    element("strong", "", ...breakable(title)),
    ...shown,
    rest,
    placeButton(place, actions),
  );
}

function connect(host: HTMLElement, curves: SVGElement, items: ReadonlyMap<Card, HTMLElement>): void {
  const origin = host.getBoundingClientRect();
  const isVertical = getComputedStyle(host).flexDirection === "column";
  const boxes = new Map(Array.from(items, ([card, item]) => [card, boxWithin(origin, item)]));
  const paths = [...boxes].flatMap(([card, end]) =>
    card.from.flatMap((source) => {
      const start = boxes.get(source);
      if (!start) return [];
      const path = document.createElementNS(SVG, "path");
      path.setAttribute("d", isVertical ? curveDown(start, end) : curveRight(start, end));
      path.setAttribute("class", look(card));
      return path;
    }),
  );
  curves.replaceChildren(...paths);
}

function look({ tone, missed }: Card): string {
  return missed ? `${tone} missed` : tone;
}

function boxWithin(origin: DOMRect, item: HTMLElement): DOMRect {
  const { left, top, width, height } = item.getBoundingClientRect();
  return new DOMRect(left - origin.left, top - origin.top, width, height);
}

function curveRight(start: DOMRect, end: DOMRect): string {
  const [y1, y2] = [start, end].map(({ top, height }) => top + height / 2);
  const bend = (start.right + end.left) / 2;
  return `M ${start.right} ${y1} C ${bend} ${y1}, ${bend} ${y2}, ${end.left} ${y2}`;
}

function curveDown(start: DOMRect, end: DOMRect): string {
  const [x1, x2] = [start, end].map(({ left, width }) => left + width / 2);
  const bend = (start.bottom + end.top) / 2;
  return `M ${x1} ${start.bottom} C ${x1} ${bend}, ${x2} ${bend}, ${x2} ${end.top}`;
}

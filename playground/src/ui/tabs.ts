// A row of tabs that is one stop for the Tab key, and moves with the arrow keys.

import { button } from "./dom.js";

export class Tabs<Key extends string> {
  readonly #list: HTMLElement;
  readonly #panel: HTMLElement;
  readonly #onSelect: (key: Key) => void;
  #buttons = new Map<Key, HTMLButtonElement>();

  constructor(list: HTMLElement, panel: HTMLElement, onSelect: (key: Key) => void) {
    this.#list = list;
    this.#panel = panel;
    this.#onSelect = onSelect;
  }

  setTabs(keys: readonly Key[], labelOf: (key: Key) => string = String): void {
    this.#buttons = new Map(keys.map((key, position) => [key, this.#button(keys, position, labelOf(key))]));
    this.#list.replaceChildren(...this.#buttons.values());
  }

  select(selected: Key): void {
    for (const [key, tab] of this.#buttons) {
      tab.ariaSelected = String(key === selected);
      tab.tabIndex = key === selected ? 0 : -1;
      if (key === selected) this.#panel.ariaLabel = tab.textContent;
    }
  }

  /** A marked tab gets a dot. */
  mark(isMarked: (key: Key) => boolean): void {
    for (const [key, tab] of this.#buttons) tab.classList.toggle("marked", isMarked(key));
  }

  #button(keys: readonly Key[], position: number, label: string): HTMLButtonElement {
    const targets = new Map([
      ["ArrowLeft", keys.at(position - 1)],
      ["ArrowRight", keys[(position + 1) % keys.length]],
      ["Home", keys[0]],
      ["End", keys.at(-1)],
    ]);
    const tab = button("", label, () => this.#onSelect(keys[position]));
    tab.role = "tab";
    tab.setAttribute("aria-controls", this.#panel.id);
    tab.addEventListener("keydown", (event) => {
      const target = targets.get(event.key);
      if (target === undefined) return;
      event.preventDefault();
      this.#onSelect(target);
      this.#buttons.get(target)?.focus();
    });
    return tab;
  }
}

// A row of tabs that is one stop for the Tab key, and moves with the arrow keys.

import { element } from "./dom.js";

export class Tabs {
  readonly #list: HTMLElement;
  readonly #onSelect: (name: string) => void;
  #buttons = new Map<string, HTMLButtonElement>();

  constructor(list: HTMLElement, onSelect: (name: string) => void) {
    this.#list = list;
    this.#onSelect = onSelect;
  }

  setNames(names: readonly string[]): void {
    this.#buttons = new Map(names.map((name, position) => [name, this.#button(names, position)]));
    this.#list.replaceChildren(...this.#buttons.values());
  }

  select(selected: string): void {
    for (const [name, button] of this.#buttons) {
      button.ariaSelected = String(name === selected);
      button.tabIndex = name === selected ? 0 : -1;
    }
  }

  #button(names: readonly string[], position: number): HTMLButtonElement {
    const targets = new Map([
      ["ArrowLeft", names.at(position - 1)],
      ["ArrowRight", names[(position + 1) % names.length]],
      ["Home", names[0]],
      ["End", names.at(-1)],
    ]);
    const button = element("button", "", names[position]);
    button.role = "tab";
    button.addEventListener("click", () => this.#onSelect(names[position]));
    button.addEventListener("keydown", (event) => {
      const target = targets.get(event.key);
      if (target === undefined) return;
      event.preventDefault();
      this.#onSelect(target);
      this.#buttons.get(target)?.focus();
    });
    return button;
  }
}

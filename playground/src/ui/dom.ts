// Builds elements. Strings only ever become text nodes, so nothing that a user writes is read as markup. Long texts and
// lists are cut short, so that no policy can make the page slow.

const MAX_TEXT_LENGTH = 2000;
const MAX_NAME_LENGTH = 200;
const MAX_NAMES = 40;
const ITEMS_AT_ONCE = 50;

export type Tone = "good" | "bad" | "warning" | "plain" | "idle";
export type Child = Node | string | undefined | false;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className !== "") made.className = className;
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  const present = children.filter((child) => child !== undefined && child !== false);
  parent.replaceChildren(...present.map((child) => (typeof child === "string" ? clipped(child) : child)));
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} with the id ${id}`);
  return found;
}

export function onClick(id: string, handle: () => void): void {
  byId(id, HTMLElement).addEventListener("click", handle);
}

export function button(className: string, label: Child, handle: () => void): HTMLButtonElement {
  const made = element("button", className, label);
  made.type = "button";
  made.addEventListener("click", handle);
  return made;
}

/** A message, with what it quotes in backticks set as code. */
export function prose(message: string, className = ""): HTMLElement {
  const pieces = clipped(message).split(/`([^`]*)`/);
  return element("span", className, ...pieces.map((piece, position) => (position % 2 === 1 ? code(piece) : piece)));
}

/** The library's messages start in lower case, to follow a label in a terminal. */
export function sentence(message: string, className = ""): HTMLElement {
  return prose(
    message.startsWith("rolecast") ? message : message.charAt(0).toUpperCase() + message.slice(1),
    className,
  );
}

export function code(text: string): HTMLElement {
  return element("code", "", ...breakable(text));
}

/** A long name, such as a DN, breaks after its commas and underscores rather than inside a word. */
export function breakable(name: string): Child[] {
  const parts = name.length > MAX_NAME_LENGTH ? [name] : name.split(/(?<=[^,_]{2}[,_])/);
  return parts.flatMap((part, position) => [position > 0 && document.createElement("wbr"), part]);
}

export function codeList(names: readonly string[], separator = ", "): HTMLElement {
  const made = element("span", "");
  let length = 0;
  for (const [position, name] of names.entries()) {
    if (position === MAX_NAMES || length > MAX_TEXT_LENGTH) {
      made.append(` and ${names.length - position} more`);
      break;
    }
    made.append(position > 0 ? separator : "", code(name));
    length += name.length;
  }
  return made;
}

/** Adds the first items to `parent`. The result also has a button for the next ones, while there are any. */
export function inBatches<Item>(
  items: readonly Item[],
  render: (item: Item) => Node,
  parent: HTMLElement,
  outer: HTMLElement = parent,
): HTMLElement {
  const more = button("more-items", "", showNext);
  let shown = 0;
  function showNext(): void {
    parent.append(...items.slice(shown, shown + ITEMS_AT_ONCE).map((item) => render(item)));
    shown += ITEMS_AT_ONCE;
    more.textContent = `Show more (${items.length - shown} left)`;
    if (shown >= items.length) more.remove();
  }
  const all = element("div", "", outer, more);
  showNext();
  return all;
}

/** Undefined without items. */
export function list<Item>(
  items: readonly Item[],
  render: (item: Item) => Node,
  className = "",
): HTMLElement | undefined {
  return items.length === 0 ? undefined : inBatches(items, render, element("ul", className));
}

/** Undefined without content. */
export function section(title: string, ...content: Child[]): HTMLElement | undefined {
  return content.some(Boolean) ? element("section", "", element("h3", "", title), ...content) : undefined;
}

/** `name` is what a screen reader says when the keyboard, which must be able to scroll it, gets there. */
export function scrollable(name: string, content: HTMLElement): HTMLElement {
  const box = element("div", "scrollable", content);
  return Object.assign(box, { role: "group", ariaLabel: name, tabIndex: 0 });
}

export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  return `${count === 0 ? "no" : count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}

function clipped(text: string): string {
  return text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH - 1)}…` : text;
}

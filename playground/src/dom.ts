// Builds elements. Strings only ever become text nodes, so nothing that a user writes is read as markup.

import type { Place } from "../../compiler/internal.js";

export type Tone = "good" | "bad" | "doubt" | "plain" | "idle";
export type Reveal = (place: Place) => void;

type Child = Node | string | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children.filter((child) => child !== undefined));
  return made;
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} with the id ${id}`);
  return found;
}

/** A message, with what it quotes in backticks set as code. */
export function prose(message: string, className = ""): HTMLElement {
  const pieces = message.split(/`([^`]*)`/).map((piece, position) => (position % 2 === 1 ? code(piece) : piece));
  return element("span", className, ...pieces);
}

/** A long name, such as a DN, breaks after its commas rather than inside a word. */
function code(text: string): HTMLElement {
  return element("code", "", ...text.split(/(?<=,)/).flatMap((part) => [part, document.createElement("wbr")]));
}

export function placeButton(place: Place | undefined, reveal: Reveal): HTMLElement | undefined {
  if (!place) return undefined;
  const button = element("button", "place", `${place.file}:${place.line}`);
  button.type = "button";
  button.addEventListener("click", () => reveal(place));
  return button;
}

export function noteItem(
  note: { message: string; help?: string; place?: Place },
  tone: Tone,
  reveal: Reveal,
): HTMLElement {
  const help = note.help === undefined ? undefined : prose(note.help, "help");
  return element("li", `note ${tone}`, prose(note.message), " ", placeButton(note.place, reveal), help);
}

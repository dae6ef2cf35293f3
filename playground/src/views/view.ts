// What every view gives, and the pieces that they share.

import type { Place } from "../../../compiler/index.js";
import { button, type Child, element, list, sentence, type Tone } from "../ui/dom.js";
import type { Files, FormValues } from "../workspace.js";

export interface Rendered {
  readonly verdict: { readonly tone: Tone; readonly word: string; readonly message: string };
  readonly content: readonly Child[];
}

/** What the buttons in a view can do to the rest of the page. */
export interface Actions {
  reveal(place: Place): void;
  writeFiles(files: Files): void;
  updateForm(values: FormValues): void;
  ask(form: FormValues): void;
}

export interface Remark {
  readonly message: string;
  readonly help?: string;
  readonly place?: Place;
}

export function noAnswer(message: string): Rendered {
  return { verdict: { tone: "warning", word: "No answer", message }, content: [] };
}

export function placeButton(place: Place | undefined, { reveal }: Actions): HTMLElement | undefined {
  return place && button("place", `${place.file}:${place.line}`, () => reveal(place));
}

export function remarkItem({ message, help, place }: Remark, tone: Tone, actions: Actions): HTMLElement {
  const advice = help !== undefined && sentence(help, "help");
  return element("li", `note ${tone}`, sentence(message), " ", placeButton(place, actions), advice);
}

export function remarkList(remarks: readonly Remark[], tone: Tone, actions: Actions): HTMLElement | undefined {
  const distinct = new Map(remarks.map((remark) => [JSON.stringify([remark.message, remark.place]), remark]));
  return list([...distinct.values()], (remark) => remarkItem(remark, tone, actions), "notes");
}

/** Pairs of a label and a value. Those without a value are left out. */
export function facts(...pairs: [label: string, value: Child][]): HTMLElement {
  const present = pairs.filter(([, value]) => value);
  return element(
    "dl",
    "facts",
    ...present.flatMap(([label, value]) => [element("dt", "", label), element("dd", "", value)]),
  );
}

export function badge(look: string, text: string): HTMLElement {
  return element("span", `badge ${look}`, text);
}

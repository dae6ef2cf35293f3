// The form above the answer. A part of it shows only if its `data-view`, `data-kind` and `data-dialect` all apply.

import { byId } from "./ui/dom.js";
import type { Vocabulary } from "./worker/inspect.js";
import type { FormValues, View } from "./workspace.js";

const MAX_SUGGESTIONS = 2000;

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement | RadioNodeList;

export class QuestionForm {
  readonly #form = byId("question", HTMLFormElement);
  #view: View = "ask";
  #dialect = "elasticsearch";

  constructor(onChange: () => void) {
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#form.addEventListener("input", () => {
      // Other filters give other pages of the matrix.
      this.update({ page: "0" });
      onChange();
    });
  }

  get values(): FormValues {
    const entries = Array.from(new FormData(this.#form), ([name, value]) => [name, String(value)]);
    return Object.fromEntries(entries.filter(([, value]) => value !== ""));
  }

  /** Clears the other controls. */
  set values(values: FormValues) {
    this.#form.reset();
    this.update({ page: "0", ...values });
    // A value that decides the answer must not be out of sight.
    for (const details of this.#form.querySelectorAll("details")) {
      details.open = [...details.querySelectorAll("input, textarea")].some((each) => (each as HTMLInputElement).value);
    }
  }

  update(values: FormValues): void {
    for (const [name, value] of Object.entries(values)) {
      const control = this.#form.elements.namedItem(name) as Control | null;
      if (control && value !== undefined) control.value = value;
    }
    this.#showWhatApplies();
  }

  setView(view: View): void {
    this.#view = view;
    this.#showWhatApplies();
  }

  setVocabulary({ dialect, indexPrivileges, clusterPrivileges, actions }: Vocabulary): void {
    const names = [...new Set([...indexPrivileges, ...clusterPrivileges, ...actions])].slice(0, MAX_SUGGESTIONS);
    byId("privileges", HTMLElement).replaceChildren(...names.map((name) => new Option(name)));
    this.#dialect = dialect;
    this.#showWhatApplies();
  }

  #showWhatApplies(): void {
    const kind = this.#view === "ask" ? this.values.kind : "none";
    const state = Object.entries({ view: this.#view, kind, dialect: this.#dialect });
    for (const part of this.#form.querySelectorAll<HTMLElement>("[data-view], [data-kind], [data-dialect]")) {
      part.hidden = !state.every(([key, value = ""]) => part.dataset[key]?.split(" ").includes(value) ?? true);
    }
    this.#form.hidden = this.#view === "changes";
  }
}

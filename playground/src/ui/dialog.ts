// Modal questions. Escape and Cancel always leave things as they are.

import { button, type Child, element, fill, prose, sentence } from "./dom.js";

export interface Question<Choice extends string> {
  readonly title: string;
  readonly content: readonly Child[];
  /** The labels of the buttons beside Cancel. Without any, the only button is Close. */
  readonly choices?: readonly Choice[];
  /** The choice loses something, so the focus starts on Cancel. */
  readonly isDestructive?: boolean;
  /** Says what is wrong with the controls in `content`. The dialog stays open until nothing is. */
  readonly problem?: () => string | undefined;
}

let dialogCount = 0;

/** Resolves to the choice, or to undefined if there was none. */
export function showDialog<Choice extends string>(question: Question<Choice>): Promise<Choice | undefined> {
  const { title, content, choices = [], isDestructive, problem } = question;
  const heading = Object.assign(element("h2", "", title), { id: `dialog-title-${++dialogCount}` });
  const alert = Object.assign(element("p", "problem"), { role: "alert" });
  const cancel = button("", choices.length > 0 ? "Cancel" : "Close", () => dialog.close());
  const buttons = choices.map((choice, position) => {
    const look = position === 0 ? (isDestructive ? "danger" : "primary") : "";
    return Object.assign(element("button", look, choice), { value: choice });
  });
  const form = element("form", "", heading, ...content, alert, element("div", "buttons", ...buttons, cancel));
  const dialog = element("dialog", "", form);
  dialog.setAttribute("aria-labelledby", heading.id);
  cancel.autofocus = isDestructive === true;

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const found = problem?.();
    if (found === undefined) dialog.close(buttons.find((each) => each === event.submitter)?.value);
    else fill(alert, sentence(found));
  });
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(choices.find((choice) => choice === dialog.returnValue));
    });
  });
}

export async function confirmLoss(title: string, message: string, choice: string): Promise<boolean> {
  return (
    (await showDialog({ title, content: [paragraph(message)], choices: [choice], isDestructive: true })) === choice
  );
}

export async function showError(title: string, message: string): Promise<void> {
  await showDialog({ title, content: [element("p", "", sentence(message), ".")] });
}

export function paragraph(message: string): HTMLElement {
  return element("p", "", prose(message));
}

export function labelled(label: string, control: HTMLElement): HTMLElement {
  control.spellcheck = false;
  return element("label", "", prose(label), control);
}

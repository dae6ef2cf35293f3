// Shows the chosen view: has the worker work it out, and puts its verdict and content on the page.

import { Engine } from "../engine.js";
import { byId, element, fill, sentence } from "../ui/dom.js";
import type { Outcome } from "../worker/index.js";
import type { FormValues, PolicySource, Workspace } from "../workspace.js";
import { renderAnswer } from "./ask.js";
import { renderChanges } from "./changes.js";
import { renderMatrix } from "./matrix.js";
import { renderRefusals } from "./refusals.js";
import { type Actions, noAnswer, type Rendered } from "./view.js";
import { renderPermissions } from "./what-can.js";

/** An answer that is out of date stays this long, which spares a quick one from flickering. */
const STALE_ANSWER_MS = 700;

const WORKING: Rendered = { verdict: { tone: "idle", word: "Working…", message: "" }, content: [] };

export class AnswerPanel {
  readonly #engine = new Engine();
  readonly #panel = byId("answer", HTMLElement);
  readonly #verdict = byId("verdict", HTMLElement);
  readonly #content = byId("details", HTMLElement);
  readonly #actions: Actions;
  /** Counts changes, so that an answer to an earlier state is recognised. */
  #version = 0;
  #staleTimer: number | undefined;

  constructor(actions: Actions) {
    this.#actions = actions;
  }

  /** Call it at once when anything changes. */
  invalidate(): void {
    this.#version++;
    this.#panel.ariaBusy = "true";
    this.#staleTimer ??= window.setTimeout(() => this.#show(WORKING), STALE_ANSWER_MS);
  }

  /** For a change after which the last answer would mislead even for a moment. */
  clear(): void {
    this.#show(WORKING);
  }

  async refresh(workspace: Workspace): Promise<void> {
    const version = this.#version;
    const isCurrent = (): boolean => version === this.#version;
    // A fix is the whole text of a file, so one for an earlier text would undo the edits since.
    const actions: Actions = {
      ...this.#actions,
      writeFiles: (files) => isCurrent() && this.#actions.writeFiles(files),
    };
    const rendered = await this.#render(workspace, actions);
    if (!isCurrent()) return;
    clearTimeout(this.#staleTimer);
    this.#staleTimer = undefined;
    this.#show(rendered);
    this.#panel.ariaBusy = "false";
  }

  /** Undefined if the policy does not compile. */
  async suggestForm(policy: PolicySource): Promise<FormValues | undefined> {
    const outcome = await this.#engine.run("suggestForm", policy);
    return "result" in outcome ? outcome.result : undefined;
  }

  async #render({ files, options, original, view, form = {} }: Workspace, actions: Actions): Promise<Rendered> {
    const engine = this.#engine;
    const policy = { files, options };
    const draw = <Result>(
      outcome: Outcome<Result>,
      render: (result: Result, actions: Actions) => Rendered,
    ): Rendered => ("result" in outcome ? render(outcome.result, actions) : noAnswer(outcome.error));

    if (view === "what-can") return draw(await engine.run("listPermissions", { policy, form }), renderPermissions);
    if (view === "matrix") return draw(await engine.run("buildMatrix", { policy, form }), renderMatrix);
    if (view === "changes") return draw(await engine.run("compareVersions", { policy, original }), renderChanges);
    if (form.kind === "refusal") return draw(await engine.run("explainRefusals", { policy, form }), renderRefusals);
    return draw(await engine.run("ask", { policy, form }), renderAnswer);
  }

  #show({ verdict: { tone, word, message }, content }: Rendered): void {
    // The focus would fall back to the start of the page along with the button that had it.
    if (this.#content.contains(document.activeElement)) this.#content.focus({ preventScroll: true });
    this.#verdict.className = tone;
    fill(this.#verdict, element("strong", "", word), " ", sentence(message));
    fill(this.#content, ...content);
  }
}

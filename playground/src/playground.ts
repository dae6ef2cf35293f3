// Keeps the files, the form and the answer in step: whatever changes, the page works out again what depends on it.

import type { CompileOptions } from "../../compiler/index.js";
import { Engine } from "./engine.js";
import { FilePanel } from "./files/file-panel.js";
import { QuestionForm } from "./form.js";
import { editSettings } from "./settings.js";
import { forgetLink } from "./share.js";
import { byId, onClick } from "./ui/dom.js";
import { Tabs } from "./ui/tabs.js";
import { AnswerPanel } from "./views/answer-panel.js";
import { showProblems, showProblemsStatus } from "./views/problems.js";
import type { Actions } from "./views/view.js";
import type { ReadFiles } from "./worker/picked-files.js";
import { changedNames, type Files, VIEWS, type View, type Workspace } from "./workspace.js";

const TYPING_PAUSE_MS = 200;

const VIEW_NAMES: Record<View, string> = {
  ask: "Ask",
  "what-can": "What can they do?",
  matrix: "Access matrix",
  changes: "Changes",
};

export class Playground {
  readonly files = new FilePanel(() => this.#policyChanged());
  readonly #form = new QuestionForm(() => {
    this.#needsQuestion = false;
    this.#changed(TYPING_PAUSE_MS);
  });
  readonly #viewTabs = new Tabs<View>(byId("view-tabs", HTMLElement), byId("view", HTMLElement), (view) =>
    this.#switchTo(view),
  );
  readonly #actions: Actions = {
    reveal: (place) => this.files.reveal(place),
    writeFiles: (files) => this.files.write(files),
    updateForm: (values) => {
      this.#form.update(values);
      this.#changed(0);
    },
    ask: (form) => {
      this.#form.values = form;
      this.#switchTo("ask");
    },
  };
  readonly #answer = new AnswerPanel(this.#actions);
  /** Linting can take longer than answering, so it has a worker of its own. */
  readonly #inspector = new Engine();

  #original: Files = {};
  #options: CompileOptions = {};
  #view: View = "ask";
  #skipped: ReadFiles["skipped"] = [];
  #needsQuestion = false;
  #needsInspection = false;
  #timer: number | undefined;

  constructor() {
    this.#viewTabs.setTabs(VIEWS, (view) => VIEW_NAMES[view]);
    onClick("settings", () => this.#editSettings());
  }

  get workspace(): Workspace {
    const { files } = this.files.editor;
    return { files, original: this.#original, options: this.#options, view: this.#view, form: this.#form.values };
  }

  open({ files, original, options, view, form }: Workspace, skipped: ReadFiles["skipped"] = []): void {
    this.#original = original;
    this.#options = options;
    this.#skipped = skipped;
    this.#needsQuestion = form === undefined;
    this.#needsInspection = true;
    this.#form.values = form ?? {};
    this.files.open(files);
    showProblemsStatus("idle", "Checking…");
    this.#showView(view);
    this.#answer.invalidate();
    this.#refresh();
  }

  async add({ files, skipped }: ReadFiles): Promise<void> {
    this.#skipped = [...this.#skipped, ...skipped];
    await this.files.add(files);
  }

  #switchTo(view: View): void {
    this.#showView(view);
    this.#changed(0);
  }

  #showView(view: View): void {
    this.#view = view;
    this.#viewTabs.select(view);
    this.#form.setView(view);
    this.#answer.clear();
  }

  async #editSettings(): Promise<void> {
    const options = await editSettings(this.#options);
    if (options === undefined) return;
    this.#options = options;
    this.#policyChanged();
  }

  #policyChanged(): void {
    this.#needsInspection = true;
    this.#changed(TYPING_PAUSE_MS);
  }

  #changed(delay: number): void {
    forgetLink();
    this.#answer.invalidate();
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#refresh(), delay);
  }

  async #refresh(): Promise<void> {
    const { files, options, original } = this.workspace;
    this.#viewTabs.mark((view) => view === "changes" && changedNames(original, files).length > 0);
    if (this.#needsInspection) this.#inspect();
    const suggestion = this.#needsQuestion ? await this.#answer.suggestForm({ files, options }) : undefined;
    // The user may have started on a question of their own meanwhile.
    if (suggestion && this.#needsQuestion) {
      this.#needsQuestion = false;
      this.#form.values = suggestion;
    }
    await this.#answer.refresh(this.workspace);
  }

  async #inspect(): Promise<void> {
    this.#needsInspection = false;
    const { files, options } = this.workspace;
    const outcome = await this.#inspector.run("inspect", { files, options });
    if (this.#needsInspection) return;
    if ("error" in outcome) return showProblemsStatus("warning", `Not checked: ${outcome.error}`);

    const { diagnostics, vocabulary } = outcome.result;
    showProblems(outcome.result, this.#skipped, this.#actions);
    this.files.editor.setDiagnostics(diagnostics);
    if (vocabulary === undefined) return;
    this.files.editor.vocabulary = vocabulary;
    this.#form.setVocabulary(vocabulary);
  }
}

// Holds the files, and shows one at a time in CodeMirror. Tab is left to the browser, so the keyboard is never trapped.

import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, type Diagnostic as Mark, nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import type { Diagnostic, Place } from "../../../compiler/index.js";
import type { Vocabulary } from "../worker/inspect.js";
import type { Files } from "../workspace.js";
import { complete } from "./completion.js";
import { THEME } from "./theme.js";

const MAX_MARKS = 500;
/** They fit without a scroll bar, and the arrow keys bring the next ones. */
const MAX_COMPLETIONS = 10;
const MARK_SEVERITIES = { error: "error", warning: "warning", note: "info" } as const;

interface OpenFile {
  text: string;
  /** With the cursor and the history of edits. It is made when the file is first shown. */
  state?: EditorState;
}

export class Editor {
  /** What completion offers. */
  vocabulary: Vocabulary | undefined;
  readonly #view: EditorView;
  readonly #onChange: () => void;
  #files = new Map<string, OpenFile>();
  #current = "";
  #diagnostics: readonly Diagnostic[] = [];

  constructor(host: HTMLElement, onChange: () => void) {
    // In a shadow root CodeMirror builds its styles as objects, which a strict content security policy allows.
    const root = host.attachShadow({ mode: "open" });
    this.#view = new EditorView({ parent: root, root });
    this.#onChange = onChange;
  }

  get files(): Files {
    return Object.fromEntries(Array.from(this.#files, ([name, { text }]) => [name, text]));
  }

  get names(): string[] {
    return [...this.#files.keys()].sort();
  }

  get current(): string {
    return this.#current;
  }

  /** Forgets all other files. */
  open(files: Files): void {
    this.#files = new Map(Object.entries(files).map(([name, text]) => [name, { text }]));
    this.#diagnostics = [];
    const { names } = this;
    this.show(names.find((name) => /(?:^|[/_])roles\.|\.console$/.test(name)) ?? names[0]);
  }

  /** Adds files or replaces their texts, and shows the last. Undo brings back a text that was replaced. */
  write(files: Files): void {
    for (const [name, text] of Object.entries(files)) {
      const old = this.#files.get(name);
      const state = old && (old.state ?? this.#newState(old.text));
      this.#files.set(name, { text, state: state && withText(state, text) });
    }
    this.show(Object.keys(files).at(-1) ?? this.#current);
    this.#view.dispatch({ effects: EditorView.scrollIntoView(this.#view.state.selection.main, { y: "center" }) });
    this.#onChange();
  }

  renameCurrent(name: string): void {
    const file = this.#files.get(this.#current) ?? { text: "" };
    this.#files.delete(this.#current);
    this.#files.set(name, file);
    this.show(name);
    this.#onChange();
  }

  removeCurrent(): void {
    this.#files.delete(this.#current);
    this.show(this.names[0]);
    this.#onChange();
  }

  show(name: string): void {
    const file = this.#files.get(name);
    if (!file) return;
    this.#current = name;
    file.state ??= this.#newState(file.text);
    this.#view.setState(file.state);
    this.setDiagnostics(this.#diagnostics);
  }

  reveal(place: Place): void {
    if (!this.#files.has(place.file)) return;
    this.show(place.file);
    const anchor = offsetOf(this.#view.state.doc, place.line, place.column);
    this.#view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.#view.focus();
  }

  setDiagnostics(diagnostics: readonly Diagnostic[]): void {
    this.#diagnostics = diagnostics;
    const { state } = this.#view;
    const here = diagnostics.filter(({ file }) => file === this.#current).slice(0, MAX_MARKS);
    const marks = here.map((diagnostic) => toMark(state.doc, diagnostic));
    this.#view.dispatch(setDiagnostics(state, marks));
  }

  #newState(doc: string): EditorState {
    const remember = EditorView.updateListener.of(({ state, docChanged }) => {
      const file = this.#files.get(this.#current);
      if (!file) return;
      file.state = state;
      if (!docChanged) return;
      file.text = state.doc.toString();
      this.#onChange();
    });
    const extensions = [
      lineNumbers(),
      lintGutter(),
      highlightActiveLine(),
      history(),
      bracketMatching(),
      // JSON is YAML too.
      yaml(),
      autocompletion({
        icons: false,
        maxRenderedOptions: MAX_COMPLETIONS,
        override: [(context) => complete(context, this.#current, this.vocabulary)],
      }),
      keymap.of([...defaultKeymap, ...historyKeymap, { key: "F8", run: nextDiagnostic }]),
      EditorView.contentAttributes.of(() => ({ "aria-label": this.#current, tabindex: "0" })),
      THEME,
      remember,
    ];
    return EditorState.create({ doc, extensions });
  }
}

/** Leaves the cursor at the first difference. */
function withText(state: EditorState, text: string): EditorState {
  const old = state.doc.toString();
  let from = 0;
  while (from < old.length && old[from] === text[from]) from++;
  const changes = { from, to: old.length, insert: text.slice(from) };
  return state.update({ changes, selection: { anchor: from }, annotations: isolateHistory.of("full") }).state;
}

/** The text may have changed since the place was found. */
function offsetOf(doc: Text, line: number, column: number): number {
  const { from, to } = doc.line(Math.min(line, doc.lines));
  return Math.min(from + column - 1, to);
}

function toMark(doc: Text, diagnostic: Diagnostic): Mark {
  const { severity, code, message, help, line, column, endLine = line, endColumn = column + 1 } = diagnostic;
  const from = offsetOf(doc, line, column);
  const to = Math.max(from, offsetOf(doc, endLine, endColumn));
  return {
    from,
    to,
    severity: MARK_SEVERITIES[severity],
    source: code,
    message: help ? `${message}\n${help}` : message,
  };
}

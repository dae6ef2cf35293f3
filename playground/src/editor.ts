// The policy's files in CodeMirror, one at a time. Tab is left to the browser, so the keyboard is never trapped.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, lintKeymap, type Diagnostic as Mark, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Diagnostic } from "../../compiler/index.js";
import type { Place } from "../../compiler/internal.js";
import type { Files } from "./messages.js";
import { Tabs } from "./tabs.js";

const THEME = EditorView.theme({
  "&": { height: "100%", fontSize: "12.5px" },
  "&.cm-focused": { outline: "2px solid var(--accent)", outlineOffset: "-2px" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6" },
  ".cm-content": { caretColor: "var(--text)" },
  ".cm-gutters": { border: "none", background: "var(--panel)", color: "var(--muted)" },
  ".cm-activeLine": { background: "color-mix(in srgb, var(--accent) 9%, transparent)" },
  ".cm-tooltip": { maxWidth: "32rem", border: "1px solid var(--line)", background: "var(--raised)" },
});

const COLOURS = HighlightStyle.define([
  { tag: tags.propertyName, color: "var(--accent)" },
  { tag: tags.string, color: "var(--good)" },
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
]);

/** A quoted string, or a word. Diagnostics have only a start, so this is what gets underlined. */
const TOKEN = /^(?:"[^"]*"|'[^']*'|[^\s,\]}]*[^\s,:\]}]|.?)/;

export class Editor {
  readonly #view: EditorView;
  readonly #tabs: Tabs;
  readonly #onChange: () => void;
  #states = new Map<string, EditorState>();
  #current = "";
  #diagnostics: readonly Diagnostic[] = [];

  constructor(host: HTMLElement, tabList: HTMLElement, onChange: () => void) {
    // In a shadow root CodeMirror builds its styles as objects, which a strict content security policy allows.
    const root = host.attachShadow({ mode: "open" });
    this.#view = new EditorView({ parent: root, root });
    this.#tabs = new Tabs(tabList, (name) => this.#show(name));
    this.#onChange = onChange;
  }

  get files(): Files {
    return Object.fromEntries([...this.#states].map(([name, state]) => [name, state.doc.toString()]));
  }

  open(files: Files): void {
    const names = Object.keys(files).sort();
    this.#states = new Map(names.map((name) => [name, this.#newState(name, files[name])]));
    this.#diagnostics = [];
    this.#tabs.setNames(names);
    this.#show(names.find((name) => /roles\./.test(name)) ?? names[0]);
  }

  setDiagnostics(diagnostics: readonly Diagnostic[]): void {
    this.#diagnostics = diagnostics;
    const { state } = this.#view;
    const marks = diagnostics.filter(({ file }) => file === this.#current).map((each) => toMark(state.doc, each));
    this.#view.dispatch(setDiagnostics(state, marks));
  }

  reveal(place: Place): void {
    if (!this.#states.has(place.file)) return;
    this.#show(place.file);
    const anchor = offsetOf(this.#view.state.doc, place);
    this.#view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.#view.focus();
  }

  #show(name: string): void {
    const state = this.#states.get(name);
    if (!state) return;
    this.#current = name;
    this.#tabs.select(name);
    this.#view.setState(state);
    this.setDiagnostics(this.#diagnostics);
  }

  #newState(name: string, doc: string): EditorState {
    const remember = EditorView.updateListener.of(({ state, docChanged }) => {
      this.#states.set(name, state);
      if (docChanged) this.#onChange();
    });
    const extensions = [
      lineNumbers(),
      lintGutter(),
      highlightActiveLine(),
      history(),
      bracketMatching(),
      // JSON is YAML too.
      yaml(),
      syntaxHighlighting(COLOURS),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": name }),
      THEME,
      remember,
    ];
    return EditorState.create({ doc, extensions });
  }
}

/** The text may have changed since the place was found. */
function offsetOf(doc: Text, { line, column }: Place): number {
  const { from, to } = doc.line(Math.min(line, doc.lines));
  return Math.min(from + column - 1, to);
}

function toMark(doc: Text, diagnostic: Diagnostic): Mark {
  const { severity, code, message, help } = diagnostic;
  const from = offsetOf(doc, diagnostic);
  const token = TOKEN.exec(doc.sliceString(from, doc.lineAt(from).to))?.[0] ?? "";
  return { from, to: from + token.length, severity, source: code, message: help ? `${message}\n${help}` : message };
}

// Wires the page together. An edit marks the policy or the request as changed, and the worker gets one task at a time.

import { KNOWN_ACTIONS } from "../../analysis/internal.js";
import type { Dialect } from "../../bindings/index.js";
import type { Place } from "../../compiler/internal.js";
import { Answer } from "./answer.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import type { Files, Outcome, Task } from "./messages.js";
import { onDrop, readFiles } from "./open-files.js";
import openedPolicy from "./opened-policy.js";
import { showProblems } from "./problems.js";
import { RequestForm } from "./request-form.js";

/** The folders of examples/policies/, put in by the build. */
declare const SCENARIO_FILES: Files;
const EXAMPLES: Record<string, Files> = {};
for (const [path, text] of Object.entries(SCENARIO_FILES)) {
  const [folder, name] = path.split("/");
  EXAMPLES[folder] = { ...EXAMPLES[folder], [name]: text };
}

const TYPING_PAUSE_MS = 200;

const exampleChoice = byId("example", HTMLSelectElement);
const dialectChoice = byId("dialect", HTMLSelectElement);
const filePicker = byId("files", HTMLInputElement);

const worker = new Worker("worker.js", { type: "module" });
const editor = new Editor(byId("editor", HTMLElement), byId("tabs", HTMLElement), () => changed("policy"));
const form = new RequestForm(byId("request", HTMLFormElement), () => changed("request"));
const reveal = (place: Place): void => editor.reveal(place);
const answer = new Answer(reveal);

const pending = new Set<"policy" | "suggestion" | "request">();
let isBusy = false;
let timer: number | undefined;

function changed(what: "policy" | "request"): void {
  pending.add(what);
  answer.setBusy(true);
  clearTimeout(timer);
  timer = window.setTimeout(sendNext, TYPING_PAUSE_MS);
}

function sendNext(): void {
  if (isBusy) return;
  const task = nextTask();
  isBusy = task !== undefined;
  answer.setBusy(isBusy);
  if (task) worker.postMessage(task);
}

function nextTask(): Task | undefined {
  if (pending.delete("policy")) {
    pending.add("request");
    const dialect = (dialectChoice.value || undefined) as Dialect | undefined;
    return { kind: "compile", files: editor.files, dialect, suggest: pending.delete("suggestion") };
  }
  if (!pending.delete("request")) return undefined;
  try {
    return { kind: "explain", request: form.read() };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    answer.showFault(error.message);
    return undefined;
  }
}

function receive(outcome: Outcome): void {
  if (outcome.kind === "failed") answer.showFault(outcome.message);
  else if (outcome.kind === "explained") answer.show(outcome.request.user, outcome.explanation);
  else {
    editor.setDiagnostics(outcome.diagnostics);
    showProblems(outcome.dialect, outcome.diagnostics, reveal);
    if (outcome.dialect) form.setDialect(outcome.dialect);
    if (outcome.suggestion) form.write(outcome.suggestion);
  }
}

function open(files: Files): void {
  editor.open(files);
  dialectChoice.value = "";
  pending.add("policy").add("suggestion");
  sendNext();
}

async function openOwn(picked: readonly File[]): Promise<void> {
  const { files, faults } = await readFiles(picked);
  // A policy without one of its files would give wrong answers, so then none is opened.
  if (faults.length > 0) showProblems(undefined, faults, reveal);
  else if (Object.keys(files).length === 0) answer.showFault("none of those files is YAML or JSON");
  else {
    exampleChoice.selectedIndex = -1;
    open(files);
  }
}

worker.addEventListener("message", ({ data }: MessageEvent<Outcome>) => {
  isBusy = false;
  receive(data);
  sendNext();
});
worker.addEventListener("error", () => answer.showFault("the page's worker stopped: reload the page"));

exampleChoice.append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
exampleChoice.addEventListener("change", () => open(EXAMPLES[exampleChoice.value]));
dialectChoice.addEventListener("change", () => changed("policy"));
byId("actions", HTMLElement).append(...KNOWN_ACTIONS.map((action) => new Option(action)));
byId("open", HTMLElement).addEventListener("click", () => filePicker.click());
filePicker.addEventListener("change", () => {
  openOwn([...(filePicker.files ?? [])]);
  // So that picking the same files again counts as a change.
  filePicker.value = "";
});
onDrop(document.body, openOwn);
open(openedPolicy?.files ?? EXAMPLES[exampleChoice.value]);

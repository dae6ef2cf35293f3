// The list of errors and lint findings under the editor.

import type { Diagnostic } from "../../../compiler/index.js";
import { byId, countOf, fill, list } from "../ui/dom.js";
import type { Inspection } from "../worker/inspect.js";
import type { ReadFiles } from "../worker/picked-files.js";
import { type Actions, type Remark, remarkItem } from "./view.js";

const TONES = { error: "bad", warning: "warning", note: "plain" } as const;

type Problem = Remark & Pick<Diagnostic, "severity">;

/** `skipped` are the files that came with the policy and were not opened. */
export function showProblems(
  { diagnostics, release }: Inspection,
  skipped: ReadFiles["skipped"],
  actions: Actions,
): void {
  const problems: Problem[] = [
    ...diagnostics.map((diagnostic) => ({ ...diagnostic, place: diagnostic })),
    ...skipped.map(({ file, reason }) => ({
      severity: "warning" as const,
      message: `\`${file}\` was not opened, because ${reason}`,
    })),
  ];
  const groups = Object.keys(TONES).map((severity) => problems.filter((problem) => problem.severity === severity));
  const counts = groups.flatMap((group) => (group.length > 0 ? countOf(group.length, group[0].severity) : []));
  const [worst] = groups.flat();
  showSummary(worst ? TONES[worst.severity] : "good", counts.join(", ") || "No problems", release);
  const render = (problem: Problem): HTMLElement => remarkItem(problem, TONES[problem.severity], actions);
  fill(byId("problems", HTMLElement), list(groups.flat(), render, "notes"));
}

/** In place of the list, while there is none. */
export function showProblemsStatus(tone: "idle" | "warning", message: string): void {
  showSummary(tone, message, undefined);
  fill(byId("problems", HTMLElement));
}

function showSummary(tone: string, text: string, release: string | undefined): void {
  Object.assign(byId("summary", HTMLElement), { className: tone, textContent: text });
  byId("release", HTMLElement).textContent = release ?? "";
}

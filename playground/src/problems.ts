// The list of errors and lint findings under the editor.

import type { Dialect } from "../../bindings/index.js";
import type { Diagnostic } from "../../compiler/index.js";
import { byId, noteItem, type Reveal } from "./dom.js";

/** `dialect` is absent when the policy did not compile. */
export function showProblems(dialect: Dialect | undefined, diagnostics: readonly Diagnostic[], reveal: Reveal): void {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const warnings = diagnostics.filter(({ severity }) => severity !== "error");
  const summary = dialect ? `${dialect} · ${counted(warnings, "warning")}` : counted(errors, "error");
  const items = [...errors, ...warnings].map((each) =>
    noteItem({ ...each, place: each }, each.severity === "error" ? "bad" : "doubt", reveal),
  );
  byId("summary", HTMLElement).textContent = summary;
  byId("problems", HTMLElement).replaceChildren(...items);
}

function counted({ length }: readonly unknown[], noun: string): string {
  return length === 1 ? `1 ${noun}` : `${length || "no"} ${noun}s`;
}

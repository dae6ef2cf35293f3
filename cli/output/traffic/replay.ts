// Prints the result of `replay`.

import type { ReplayResult, RequestGroup } from "../../../analysis/index.js";
import { printDiagnostics } from "../diagnostics.js";
import { bold, dim, green, print, printJson, printNote, printText, red, yellow } from "../terminal.js";
import { countOf } from "../words.js";
import { describeLog, periodOf, warnOfDamage } from "./log-summary.js";
import { toMarkdown } from "./markdown.js";
import { detailsOf, listNames, sectionsOf, summaryOf } from "./sections.js";

const COLOURS = { refused: red, narrowed: yellow, undecided: yellow, allowed: green };

export function printReplay(result: ReplayResult, format: "text" | "json" | "markdown"): void {
  printDiagnostics(result.warnings);
  warnOfDamage(result.log);
  for (const note of result.notes) printNote(note);
  if (format === "json") printJson(result);
  else if (format === "markdown") printText(toMarkdown(result));
  else printReport(result);
}

function printReport(result: ReplayResult): void {
  for (const { kind, title, explanation, groups } of sectionsOf(result)) {
    print(COLOURS[kind](title), explanation ? ` (${explanation})` : "");
    for (const group of groups) printGroup(group);
    print();
  }
  print(describeLog(result.log));
  print(bold(`Result: ${summaryOf(result)}.`));
}

function printGroup(group: RequestGroup): void {
  const { user, action, indices, requests, first, last } = group;
  print("  ", bold(user), `: ${action}`, indices.length > 0 ? ` on ${listNames(indices, String)}` : "");
  print("    ", countOf(requests, "request"), first && last ? dim(` ${periodOf(first, last)}`) : "");
  const details = detailsOf(group, String);
  if (details.length > 0) print("    ", details.join("; "));
}

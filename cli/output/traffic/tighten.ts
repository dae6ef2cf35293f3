// Prints the result of `tighten`.

import type { IndexEntry, ListChange, RoleChange, TightenResult } from "../../../analysis/index.js";
import { fileAndLine } from "../../../analysis/internal.js";
import { printDiagnostics } from "../diagnostics.js";
import { bold, dim, green, print, printJson, printNote, red, yellow } from "../terminal.js";
import { countOf } from "../words.js";
import { describeLog, warnOfDamage } from "./log-summary.js";

const STATUS_WORDS = { removed: "removed, because nothing used it", tightened: "tightened", created: "created" };
const PROPOSAL_WORDS = { ...STATUS_WORDS, removed: "remove it, because nothing used it", tightened: "tighten it" };

export function printTightened(result: TightenResult, folder: string, asJson: boolean): void {
  const { files: _, ...report } = result;
  printDiagnostics(result.warnings);
  warnOfDamage(result.log);
  for (const note of result.notes) printNote(note);
  if (asJson) printJson(report);
  else printReport(result, folder);
}

function printReport({ changes, proposals, kept, log }: TightenResult, folder: string): void {
  for (const change of changes) printChange(change, STATUS_WORDS);
  for (const reason of new Set(proposals.map((proposal) => proposal.reason))) {
    print(yellow("Make these changes yourself"), `, because ${reason}:`);
    print();
    for (const proposal of proposals.filter((each) => each.reason === reason)) printChange(proposal, PROPOSAL_WORDS);
  }
  if (kept.length > 0) {
    print(bold("Kept without a logged use"));
    for (const { role, message } of kept) print(`  ${role}: ${message}`);
    print();
  }
  print(describeLog(log));
  print("Anything that is used less often, such as a monthly job, looks unused.");
  const counts = Object.keys(STATUS_WORDS).flatMap((status) => {
    const count = changes.filter((change) => change.status === status).length;
    return count > 0 ? [`${countOf(count, "role")} ${status}`] : [];
  });
  const left = proposals.length > 0 ? `, and ${countOf(proposals.length, "role")} left for you to change` : "";
  print(bold(`Wrote ${folder}: ${counts.join(", ") || "no role changed"}${left}.`));
}

function printChange({ role, status, place, cluster, run_as, indices }: RoleChange, words: typeof STATUS_WORDS): void {
  print(bold(role), `: ${words[status]}`, status === "created" ? "" : dim(` (${fileAndLine(place)})`));
  printList("cluster", cluster);
  printList("run as", run_as);
  for (const { before, after, unused_names: unused } of indices) {
    const note = after.length > 0 && unused.length > 0 ? dim(` (unused: ${unused.join(", ")})`) : "";
    if (before) print("  ", red("-"), ` ${describeEntry(before)}`, note);
    for (const entry of after) print("  ", green("+"), ` ${describeEntry(entry)}`);
  }
  print();
}

function printList(label: string, change: ListChange | undefined): void {
  const { before = [], after = [] } = change ?? {};
  const removed = before.filter((name) => !after.includes(name));
  const added = after.filter((name) => !before.includes(name));
  if (removed.length > 0) print("  ", red("-"), ` ${label}: ${removed.join(", ")}`);
  if (added.length > 0) print("  ", green("+"), ` ${label}: ${added.join(", ")}`);
}

function describeEntry({ names, privileges }: IndexEntry): string {
  return `${privileges.join(", ")} on ${names.join(", ")}`;
}

// Prints what `diff` found: each change with its witness, then what is not proved, then the verdict.

import type { DiffResult, Uncertainty } from "../../analysis/index.js";
import { printDiagnostics } from "./diagnostics.js";
import { toMarkdown } from "./diff-markdown.js";
import { isInUse, placesIn, summaryOf, UNUSED_ROLES_HEADING, unusedRoleLines, witnessRows } from "./diff-words.js";
import { bold, dim, green, print, printJson, printText, red, type Styled, yellow } from "./terminal.js";

const COLOURS = { widens: red, narrows: green, unknown: yellow };
const LABEL_WIDTH = 9;

export function printDiff(result: DiffResult, format: "text" | "json" | "markdown"): void {
  // In the preview of an upgrade, both sides have the same files and so the same warnings.
  printDiagnostics([...new Map(result.warnings.map((warning) => [JSON.stringify(warning), warning])).values()]);
  if (format === "json") printJson(result);
  else if (format === "markdown") printText(toMarkdown(result));
  else printReadably(result);
}

function printReadably(result: DiffResult): void {
  const unused = unusedRoleLines(result);
  if (unused.length > 0) {
    print(bold(UNUSED_ROLES_HEADING));
    for (const line of unused) print(`  ${line}`);
    print();
  }
  for (const change of result.changes.filter(isInUse)) {
    printFinding(COLOURS[change.effect](change.effect), change, witnessRows(change));
  }
  for (const uncertainty of result.doubts.filter(isInUse)) printFinding(yellow("not proved"), uncertainty, []);
  print(bold(summaryOf(result)));
}

function printFinding(label: Styled, finding: Uncertainty, rows: readonly [string, string][]): void {
  print(label, `: ${finding.message}`);
  for (const [name, text] of [...placesIn(finding).map((place) => ["at", place]), ...rows]) {
    print(dim(`  ${name.padEnd(LABEL_WIDTH)}`), text);
  }
  print();
}

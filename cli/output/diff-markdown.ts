// A diff as Markdown. A policy's text appears only in code spans, where it cannot become a link, a mention or HTML.

import type { Change, DiffResult, Uncertainty } from "../../analysis/index.js";
import { isInUse, placesIn, summaryOf, UNUSED_ROLES_HEADING, unusedRoleLines, witnessRows } from "./diff-words.js";
import { code } from "./markdown.js";

const HEADINGS = { widens: "Widens", unknown: "May widen or narrow", narrows: "Narrows" };
/** A message's own words. Anything else outside its code spans comes from a name with a backtick in it. */
const PLAIN_WORDS = /^(?:[a-zA-Z ,;:'()\d-]|(?<=\d)\.(?=\d))*$/;

export function toMarkdown(result: DiffResult): string {
  const changes = result.changes.filter(isInUse);
  const sections = Object.entries(HEADINGS).map(([effect, heading]) =>
    section(heading, changes.filter((change) => change.effect === effect).map(changeItem)),
  );
  const unproved = section("Not proved safe", result.doubts.filter(isInUse).map(item));
  const unusedItems = unusedRoleLines(result).map((line) => `- ${sentence(line)}\n`);
  const unused = section(UNUSED_ROLES_HEADING, unusedItems);
  return `## Policy diff: ${summaryOf(result)}\n${sections.join("")}${unproved}${unused}`;
}

function section(heading: string, items: readonly string[]): string {
  return items.length === 0 ? "" : `\n### ${heading}\n\n${items.join("")}`;
}

function item(finding: Uncertainty): string {
  const places = placesIn(finding).map(code);
  return `- ${sentence(finding.message)}${places.length > 0 ? ` (${places.join(", ")})` : ""}\n`;
}

function changeItem(change: Change): string {
  const rows = witnessRows(change).map(([label, text]) => `  - ${label}: ${code(text)}\n`);
  return item(change) + rows.join("");
}

function sentence(message: string): string {
  const pieces = message.split("`");
  const isWord = (position: number): boolean => position % 2 === 0;
  const isSafe =
    pieces.length % 2 === 1 &&
    !message.includes("``") &&
    pieces.every((piece, at) => !isWord(at) || PLAIN_WORDS.test(piece));
  return isSafe ? pieces.map((piece, at) => (isWord(at) ? piece : code(piece))).join("") : code(message);
}

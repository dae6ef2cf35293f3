// Puts users' text into Markdown.

import { escapeText } from "./terminal.js";

/** A code span, in which text cannot become a link, a mention or HTML. */
export function code(text: string): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
  const fence = "`".repeat(longestRun + 1);
  const padding = longestRun > 0 ? " " : "";
  return `${fence}${padding}${escapeText(text)}${padding}${fence}`;
}

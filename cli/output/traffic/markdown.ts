// A replay as Markdown. Text from a log appears only in code spans, where it cannot become a link, a mention or HTML.

import type { ReplayResult, RequestGroup } from "../../../analysis/index.js";
import { code } from "../markdown.js";
import { countOf } from "../words.js";
import { describeLog, periodOf } from "./log-summary.js";
import { detailsOf, listNames, type Section, sectionsOf, summaryOf } from "./sections.js";

/** A comment on a pull request has a size limit. */
const MAX_GROUPS = 50;

export function toMarkdown(result: ReplayResult): string {
  // A note can quote role names from the log.
  const notes = result.notes.map((note) => `- ${/^[\w ,;]*$/.test(note) ? note : code(note)}\n`).join("");
  return [
    `## Traffic replay: ${summaryOf(result)}\n`,
    `${describeLog(result.log)}\n`,
    ...sectionsOf(result).map(section),
    ...(notes === "" ? [] : [`### Notes\n\n${notes}`]),
  ].join("\n");
}

function section({ title, explanation, groups }: Section): string {
  const introduction = explanation ? `${explanation[0].toUpperCase()}${explanation.slice(1)}.\n\n` : "";
  const rest = groups.length - MAX_GROUPS;
  const more = rest > 0 ? `- and ${countOf(rest, "smaller group")}, which \`--json\` lists\n` : "";
  return `### ${title}\n\n${introduction}${groups.slice(0, MAX_GROUPS).map(item).join("")}${more}`;
}

function item(group: RequestGroup): string {
  const { user, action, indices, requests, first, last } = group;
  const on = indices.length > 0 ? ` on ${listNames(indices, code)}` : "";
  const details = [...detailsOf(group, code), ...(first && last ? [periodOf(first, last)] : [])];
  return `- **${countOf(requests, "request")}** by ${code(user)}: ${code(action)}${on}\n${details.map((text) => `  - ${text}\n`).join("")}`;
}

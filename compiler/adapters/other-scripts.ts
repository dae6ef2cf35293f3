// Requests in a script of another language, in a Makefile or among notes. rolecast cannot read them, and says so.

import { isJsonOrConsole } from "../sources/parse.js";
import { mentionsPolicyWrite, SECURITY_API_SIGN } from "../sources/requests.js";
import type { Adapter } from "./adapter.js";

export const OTHER_SCRIPT_EXTENSION = /\.(?:ps1|psm1|bat|cmd|py)$/i;
const PLAIN_TEXT = /^[^.]*$|\.(?:txt|console|http|es)$/i;

export function isDocumentation(name: string): boolean {
  return /^(?:readme|changelog|notes)\b|\.md$/i.test(name);
}

export function hasUnreadableRequests(name: string, text: string): boolean {
  const isAmongProse = PLAIN_TEXT.test(name) && !isDocumentation(name) && !isJsonOrConsole(text);
  return (OTHER_SCRIPT_EXTENSION.test(name) || isAmongProse) && mentionsPolicyWrite(text);
}

export const otherScripts: Adapter = {
  name: "other script",
  acceptsFile: hasUnreadableRequests,
  readFile(source, { report }) {
    const reason = "it is neither a shell script nor console text";
    report.warn(
      source.placeAt(source.text.search(SECURITY_API_SIGN)),
      "skipped-file",
      `skipped this file, although it seems to change roles or users, because ${reason}`,
      "export what it creates with `rolecast pull`, or skip it without this warning with `--exclude`",
    );
    return [{ part: "requests", reason, text: source.text }];
  },
};

// Prints the causes of refusals and their fixes, for a person or as a patch.

import { statSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import type { ExplainedRefusal, Fix, WhyResult } from "../../analysis/index.js";
import { NotEditableError, type Note, unifiedDiff, writeBlock } from "../../analysis/internal.js";
import type { PolicyInput } from "../input/policy.js";
import { explanationLines, indented, type Line, section, withPlace } from "./explanation.js";
import { cyan, green, print, printError, printNote, printPatch, red, yellow } from "./terminal.js";

const MAX_HOLDERS = 10;

const VERDICTS = { refused: red("DENIED"), allowed: green("ALLOWED"), unknown: yellow("UNKNOWN") };

/** The library's own help names its options. */
const HELP_WITH_FLAGS = new Map([
  ["needs-index", "add `--index NAME`, with the index of the request"],
  ["needs-roles", "add `--role NAME` for each of the user's roles, or `--group NAME` for their groups"],
]);

export function printRefusals({ refusals }: WhyResult): void {
  for (const [position, refusal] of refusals.entries()) {
    const { verdict, message, explanation, fix } = refusal;
    if (position > 0) print();
    print(VERDICTS[verdict], verdict === "allowed" ? " by this policy, although the server said: " : "  ", message);
    // Other roles that would have helped are no use beside a fix.
    const misses = fix ? explanation.misses.filter(isAboutMapping) : explanation.misses;
    const reasons = explanationLines({ ...explanation, misses }, true);
    const lines = [...indented(notesOf(refusal)), ...reasons, ...section("Fix", fix ? fixLines(fix) : [])];
    for (const line of lines) print(...line);
  }
  if (refusals.some(({ fix }) => fix && fix.notEditable === undefined)) {
    print();
    print("To apply the fix, run this again with `--patch`, and pass the output to `git apply`.");
  }
}

function isAboutMapping({ code, mapping }: Note): boolean {
  return mapping !== undefined || code !== "other-role";
}

/** Only the patch goes to standard output. Whatever it leaves out, and every warning, goes to standard error. */
export function printFixesAsPatch({ refusals, changedFiles }: WhyResult, input: PolicyInput, policyPath: string): void {
  let whyNoPatch: string | undefined;
  try {
    printPatch(patchOf(changedFiles, input, policyPath));
  } catch (error) {
    if (!(error instanceof NotEditableError)) throw error;
    whyNoPatch = error.message;
  }
  for (const refusal of refusals) {
    const { fix } = refusal;
    const lines = fix ? fixLines({ ...fix, notEditable: fix.notEditable ?? whyNoPatch }) : [];
    for (const line of [...notesOf(refusal), ...lines]) printError(...line);
  }
}

function patchOf(changedFiles: WhyResult["changedFiles"], input: PolicyInput, policyPath: string): string {
  const changes = Object.entries(changedFiles).map(([file, content]) => {
    const path = input.pathOnDisk(file);
    if (path === undefined) throw new NotEditableError(file, "the policy was read from a git revision");
    return { path, before: input.files[file], content };
  });
  // Git refuses a path that leads out of the folder in which it runs.
  let base = ".";
  if (changes.some(({ path }) => relative(base, path).split(sep)[0] === "..")) {
    base = statSync(policyPath).isDirectory() ? policyPath : dirname(policyPath);
    printNote(`the policy is outside the current folder, so run \`git apply\` in \`${base}\``);
  }
  return changes
    .map(({ path, before, content }) => unifiedDiff(relative(base, path).replaceAll(sep, "/"), before, content))
    .join("");
}

function notesOf({ notes }: ExplainedRefusal): Line[] {
  return notes.flatMap((note) => noteLines([cyan("note"), ": "], note));
}

function noteLines(label: Line, { code, message, help, place }: Note): Line[] {
  const advice = HELP_WITH_FLAGS.get(code) ?? help;
  return [
    withPlace(place, ...label, message),
    ...indented(advice === undefined ? [] : [[cyan("help"), `: ${advice}`]]),
  ];
}

function fixLines(fix: Fix): Line[] {
  const { summary, place, add, notEditable, followUps, holders, warnings } = fix;
  const lines: Line[] = [withPlace(place, summary)];
  if (notEditable !== undefined) {
    lines.push([`add this by hand, because ${notEditable}:`]);
    lines.push(
      ...indented(
        writeBlock(add)
          .split("\n")
          .map((line) => [line]),
      ),
    );
  }
  if (followUps.length > 0) lines.push([`this also covers what the server asks for next: ${followUps.join(", ")}`]);
  if (holders.length > 0) {
    lines.push(["everyone who has the role gains this:"]);
    lines.push(...indented(holders.slice(0, MAX_HOLDERS).map((holder) => withPlace(holder.place, holder.message))));
    if (holders.length > MAX_HOLDERS)
      lines.push([`  and ${holders.length - MAX_HOLDERS} more; \`--json\` lists them all`]);
  } else if (place !== undefined) {
    lines.push(["no mapping in this policy gives the role, but everyone who has it directly gains this"]);
  }
  return [...lines, ...warnings.flatMap((warning) => noteLines([yellow("warning"), ": "], warning))];
}

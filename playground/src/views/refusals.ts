// The cause of a pasted 403, and the smallest fix.

import type { Fix, Note } from "../../../analysis/index.js";
import { button, countOf, element, inBatches, prose, section, sentence } from "../ui/dom.js";
import type { Refusal, Refusals } from "../worker/answers.js";
import { picture } from "./picture.js";
import { type Actions, badge, placeButton, type Rendered, remarkList } from "./view.js";

/** The worst comes first. */
const VERDICTS = {
  refused: { tone: "bad", word: "Denied", message: "this policy denies" },
  unknown: { tone: "warning", word: "Unknown", message: "the message says too little about" },
  allowed: { tone: "good", word: "Allowed", message: "this policy allows" },
} as const;

/** The library's own help names its options. */
const HELP_ON_THE_PAGE = new Map([
  ["needs-index", "enter the index of the request under “What the message does not say”"],
  ["needs-roles", "enter the user's roles or groups under “What the message does not say”"],
]);

export function renderRefusals({ refusals, fixedFiles }: Refusals, actions: Actions): Rendered {
  const withVerdict = (wanted: string): Refusal[] => refusals.filter(({ verdict }) => verdict === wanted);
  const worst = Object.keys(VERDICTS).flatMap(withVerdict)[0];
  const { tone, word, message } = VERDICTS[worst.verdict];
  const isSingle = refusals.length === 1;
  const subject = isSingle
    ? requestOf(worst)
    : `${withVerdict(worst.verdict).length} of the ${refusals.length} requests`;

  const fixCount = refusals.filter(({ fix }) => fix && fix.notEditable === undefined).length;
  const label = fixCount === 1 ? "Apply the fix" : `Apply ${countOf(fixCount, "fix", "fixes")}`;
  const apply = fixCount > 0 ? button("primary", label, () => actions.writeFiles(fixedFiles)) : undefined;
  const render = (refusal: Refusal): HTMLElement =>
    element("div", "stack", !isSingle && heading(refusal), details(refusal, isSingle ? apply : undefined, actions));
  return {
    verdict: { tone, word, message: `${message} ${subject}` },
    content: [!isSingle && apply && element("div", "", apply), inBatches(refusals, render, element("div", "stack"))],
  };
}

function requestOf({ request: { user, action, indices, expression } }: Refusal): string {
  const target = indices?.join(", ") ?? expression;
  return `${action ? `\`${action}\`` : "the request"}${target ? ` on \`${target}\`` : ""} for \`${user.username}\``;
}

function heading(refusal: Refusal): HTMLElement {
  const { tone, word } = VERDICTS[refusal.verdict];
  return element("p", "divider", badge(tone, word), " ", sentence(requestOf(refusal)));
}

function details(refusal: Refusal, apply: HTMLElement | undefined, actions: Actions): HTMLElement {
  const { explanation, notes, fix, addition, graph } = refusal;
  const reasons = explanation.checks.filter(({ allowed }) => !allowed).flatMap((check) => check.notes);
  // Other roles that would have helped are no use beside a fix.
  const misses = explanation.misses.filter(({ mapping }) => !fix || mapping !== undefined);
  return element(
    "div",
    "stack",
    remarkList(notes.map(withHelpForThePage), "warning", actions),
    fix && section("The smallest fix", fixBox(fix, addition, apply, actions)),
    explanation.roles.length > 0 && picture(graph, actions),
    section("Why", remarkList(reasons, "bad", actions), remarkList(misses, "warning", actions)),
  );
}

function withHelpForThePage(note: Note): Note {
  return { ...note, help: HELP_ON_THE_PAGE.get(note.code) ?? note.help };
}

function fixBox(fix: Fix, addition: string | undefined, apply: HTMLElement | undefined, actions: Actions): HTMLElement {
  const { summary, place, notEditable, followUps, holders, warnings } = fix;
  const nextActions = followUps.map((action) => `\`${action}\``).join(", ");
  return element(
    "div",
    "box stack tight",
    element("div", "spread", element("p", "", sentence(summary), " ", placeButton(place, actions)), apply),
    notEditable !== undefined && prose(`Add this by hand, because ${notEditable}:`),
    notEditable !== undefined && element("pre", "", addition),
    nextActions !== "" && prose(`This also covers what the server asks for next: ${nextActions}`, "muted"),
    holders.length > 0 && prose("Everyone who has the role gains this too:", "muted"),
    remarkList(holders, "plain", actions),
    remarkList(warnings, "warning", actions),
  );
}

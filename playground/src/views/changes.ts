// How the edits change access, compared with the files as they were opened.

import type { Uncertainty } from "../../../analysis/index.js";
import type { DecisionRequest } from "../../../bindings/index.js";
import { button, code, countOf, element, inBatches, list, prose, section, sentence } from "../ui/dom.js";
import type { Comparison, EditedFile, ShownChange } from "../worker/changes.js";
import { type Actions, badge, facts, placeButton, type Rendered } from "./view.js";

const VERDICTS = {
  widens: { tone: "bad", word: "Access widens" },
  unknown: { tone: "warning", word: "Access may widen" },
  narrows: { tone: "good", word: "Access only narrows" },
  same: { tone: "good", word: "Access is the same" },
} as const;

const LINE_LOOKS = new Map([
  ["+", "added"],
  ["-", "removed"],
  ["@", "muted"],
]);

export function renderChanges({ verdict, changes, doubts, editedFiles }: Comparison, actions: Actions): Rendered {
  if (editedFiles.length === 0) {
    const message = "edit a file, and this view shows who gains or loses access";
    return { verdict: { tone: "plain", word: "No edits yet", message }, content: [] };
  }
  const count = (effect: string): number => changes.filter((change) => change.effect === effect).length;
  const counts: [number, string, string][] = [
    [count("widens"), "change widens access", "changes widen access"],
    [count("narrows"), "change narrows it", "changes narrow it"],
    [count("unknown") + doubts.length, "change is not proved safe", "changes are not proved safe"],
  ];
  const parts = counts.filter(([number]) => number > 0).map((each) => countOf(...each));
  const message = parts.join(", ") || "the edits give no user more or less";
  return {
    verdict: { ...VERDICTS[verdict], message },
    content: [
      list(changes, (change) => changeItem(change, actions), "stack tight"),
      list(
        doubts,
        (finding) => element("li", "box", headline("warning", "not proved", finding, actions)),
        "stack tight",
      ),
      section("Your edits", list(editedFiles, editedFileItem, "stack tight")),
    ],
  };
}

function changeItem(change: ShownChange, actions: Actions): HTMLElement {
  const { effect, witness, before, after, form } = change;
  const example = facts(
    ["Example", prose(describeRequest(witness.request))],
    ["Note", witness.without_mappings && "no mapped user is affected, so the example gives the roles directly"],
    ["Catalog", witness.catalog !== undefined && code(JSON.stringify(witness.catalog))],
    ["Before", prose(before)],
    ["After", prose(after)],
  );
  const tryIt = form && button("small", "Ask this", () => actions.ask(form));
  const title = headline(VERDICTS[effect].tone, effect, change, actions);
  return element("li", "box stack tight", title, element("div", "spread", example, tryIt));
}

function headline(look: string, label: string, finding: Uncertainty, actions: Actions): HTMLElement {
  return element("p", "", badge(look, label), " ", sentence(finding.message), " ", placeButton(finding.new, actions));
}

function describeRequest({ user, action, indices, ...question }: DecisionRequest): string {
  const { username, ...traits } = user;
  const described = (values: object): string[] =>
    Object.entries(values).flatMap(([key, value]) => {
      const text = Array.isArray(value) ? value.join(", ") : JSON.stringify(value);
      return text ? [`${key.replace("_", " ")} \`${text}\``] : [];
    });
  const who = [`\`${username}\``, ...described(traits)].join(" with ");
  const what = action && `runs \`${action}\`${indices ? ` on \`${indices.join(", ")}\`` : ""}`;
  return [what ? `${who} ${what}` : who, ...described(question)].join(", asking about ");
}

function editedFileItem({ name, lines }: EditedFile): HTMLElement {
  const render = (line: string): HTMLElement => element("div", LINE_LOOKS.get(line[0]) ?? "", line);
  const text = lines ? inBatches(lines, render, element("div", "patch")) : prose("The texts differ too much to list.");
  return element("li", "box stack tight", code(name), text);
}

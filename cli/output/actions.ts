// Prints actions, each with its privileges in every dialect and its REST calls.

import type { ActionInfo } from "../../analysis/index.js";
import { checkActionName, KNOWN_ACTIONS } from "../../analysis/internal.js";
import { didYouMean, listIn } from "../../compiler/internal.js";
import { bold, dim, print } from "./terminal.js";

const LABEL_WIDTH = 18;

export function printActionNames(found: readonly ActionInfo[]): void {
  for (const action of new Set(found.map((info) => info.action))) print(action);
}

export function printActions(found: readonly ActionInfo[]): void {
  const byAction = new Map<string, ActionInfo[]>();
  for (const info of found) listIn(byAction, info.action).push(info);

  for (const [position, [action, infos]] of [...byAction].entries()) {
    if (position > 0) print();
    print(bold(action));
    for (const { dialect, level, privileges } of infos) {
      printRows(dialect, [`${level} privileges: ${privileges.join(", ") || "(none; grant the action itself)"}`]);
    }
    printRows("needed by", callsIn(infos, "rest"));
    printRows("sometimes by", callsIn(infos, "rest_sometimes"));
  }
}

export function printNoActions(word: string): void {
  const problem = checkActionName(word);
  const words = new Set(KNOWN_ACTIONS.flatMap((action) => action.split(/[:/[\]]/)));
  const suggestion = problem?.code === "misspelled-action" ? problem.help : didYouMean(word, words);
  print(`no known action, privilege or REST call matches \`${word}\`${suggestion ? `; ${suggestion}` : ""}`);
}

/** A call that needs the action in only some of the dialects says in which. */
function callsIn(infos: readonly ActionInfo[], key: "rest" | "rest_sometimes"): string[] {
  return Array.from(new Set(infos.flatMap((info) => info[key])), (call) => {
    const dialects = infos.filter((info) => info[key].includes(call)).map(({ dialect }) => dialect);
    return dialects.length === infos.length ? call : `${call}  (${dialects.join(", ")})`;
  });
}

function printRows(label: string, texts: readonly string[]): void {
  for (const [position, text] of texts.entries())
    print(dim(`  ${position === 0 ? label : ""}`.padEnd(LABEL_WIDTH)), text);
}

// Checks the action and role names in a question. A misspelled name is usually denied, which is easy to mistake for
// the policy's answer.

import { didYouMean, nearest } from "../../compiler/internal.js";
import { isKnownAction, KNOWN_ACTIONS } from "../actions/known.js";
import { KEY_SYNTAX, type OptionSyntax, type QuestionWarning } from "./types.js";

const REST_CALL = /^(?:(?:GET|HEAD|POST|PUT|DELETE|PATCH)\s|\/)/i;
const SEPARATOR = /[:/]/;

/** A name with this many known actions below it, such as `indices:data/write`, is a heading and not an action. */
const MIN_ACTIONS_UNDER_A_HEADING = 5;

/** Undefined for a known action. `unknown-action` may well be a plugin's; the other codes are almost surely mistakes. */
export function checkActionName(action: string, syntax: OptionSyntax = KEY_SYNTAX): QuestionWarning | undefined {
  if (isKnownAction(action)) return undefined;
  const meant = intendedAction(action);
  if (meant !== undefined) {
    const message = `\`${action}\` is not a known action`;
    return { code: "misspelled-action", message, help: `did you mean \`${meant}\`?` };
  }
  const help = helpForOtherText(action, syntax);
  if (help !== undefined) return { code: "not-an-action", message: `\`${action}\` is not an action`, help };
  return {
    code: "unknown-action",
    message: `\`${action}\` is not a known action`,
    help: "check the spelling, unless a plugin adds this action",
  };
}

/** Undefined for a defined role. A user may hold an undefined role, but it grants nothing. */
export function checkRoleName(role: string, definedRoles: readonly string[]): QuestionWarning | undefined {
  if (definedRoles.includes(role)) return undefined;
  const message = `the policy has no role \`${role}\``;
  const help = didYouMean(role, definedRoles);
  return help === undefined ? { code: "unknown-role", message } : { code: "misspelled-role", message, help };
}

/** Undefined if the text has the form of an action. */
function helpForOtherText(text: string, syntax: OptionSyntax): string | undefined {
  if (REST_CALL.test(text)) return `for a REST call, use \`${syntax("rest", text)}\``;
  const example = "an action looks like `indices:data/read/search`";
  if (/^[\w-]+$/.test(text)) return `for a privilege or action group, use \`${syntax("privilege", text)}\`; ${example}`;

  const actionsBelow = KNOWN_ACTIONS.filter((action) => action.startsWith(`${text.replace(/\/$/, "")}/`));
  const isPattern = /[*?]/.test(text) || actionsBelow.length >= MIN_ACTIONS_UNDER_A_HEADING;
  if (isPattern) return "it stands for several actions; name just one of them";
  return /^[^\s:,]+:[^\s,]+$/.test(text) ? undefined : example;
}

/**
 * The known action that differs only in case, in its separators, in a missing start or in one slightly misspelled word.
 * Words are compared one by one, because whole names that are three letters apart are often both real.
 */
function intendedAction(text: string): string | undefined {
  if (/[*?]/.test(text)) return undefined;
  const typed = text.trim().toLowerCase().split(SEPARATOR).filter(Boolean);
  if (typed.length < 2 || REST_CALL.test(text)) return undefined;

  const candidates = KNOWN_ACTIONS.filter((action) => {
    const words = action.toLowerCase().split(SEPARATOR);
    if (!text.includes(":") && action.endsWith(`:${text}`)) return true;
    if (words.length !== typed.length) return false;
    const differing = words.flatMap((word, position) => (word === typed[position] ? [] : [[typed[position], word]]));
    return differing.length <= 1 && differing.every(([typedWord, word]) => isMisspelling(typedWord, word));
  });
  return nearest(text, candidates) ?? candidates[0];
}

function isMisspelling(typed: string, word: string): boolean {
  return nearest(typed, [word]) !== undefined || (typed === "index" && word === "indices");
}

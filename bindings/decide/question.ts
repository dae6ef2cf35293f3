// Checks the keys and types of a question. An unknown key is an error, since ignoring a misspelled one would answer a different
// question.

import type { PolicyText } from "../../assembly/layout.js";
import { badRequest, demand } from "../error.js";
import type { Question } from "../types.js";
import { isObject, isStrings } from "../values.js";

/** `user` is the one value that the key `user` may have, so that a whole request can be put to its own subject. */
export function checkQuestion(question: unknown, text: PolicyText, user: unknown): Question {
  if (!isObject(question)) badRequest("a request must be an object");
  let questionCount = 0;
  let needsAction: string | undefined;
  for (const key in question) {
    const value = question[key];
    if (value === undefined) continue;
    switch (key) {
      case "action":
        questionCount++;
        continue;
      case "indices":
      case "fields":
        needsAction = key;
        demand(isStrings(value), key, "a list of strings");
        continue;
      case "expression":
        needsAction = key;
        demand(typeof value === "string" && !question.indices, key, "a string, in place of `indices`");
        continue;
      case "expand_wildcards":
      case "ignore_unavailable":
        demand(question.expression !== undefined, key, "used with `expression`");
        continue;
      case "user":
        demand(value === user, key, "left out: a subject answers for its own user");
        continue;
      case "types":
      case "applications":
        needsAction = key;
        demand(isStrings(value), key, "a list of strings");
        break;
      case "limited_by":
        demand(isStrings(value), key, "a list of strings");
        break;
      case "run_as":
      case "tenant":
      case "remote":
        demand(typeof value === "string", key, "a string");
        if (key !== "remote") questionCount++;
        break;
      case "has_privileges":
        questionCount++;
        break;
      default:
        badRequest(`unknown key \`${key}\` in the request`);
    }
    if (!text.questions.includes(key)) badRequest(`the dialect ${text.dialect} does not support \`${key}\``);
  }
  if (questionCount > 1) badRequest("ask only one of `action`, `run_as`, `has_privileges` and `tenant`");
  if (needsAction && question.action === undefined) badRequest(`\`${needsAction}\` needs an \`action\``);
  return question;
}

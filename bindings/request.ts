// Checks the shape of a user and of a question. An unknown key is an error, since passing over a misspelt one would
// answer a different question.

import type { PolicyText } from "../assembly/layout.js";
import { badRequest } from "./error.js";
import type { Question, User } from "./types.js";
import { isObject, isStrings } from "./values.js";

export type NamedUser = User & { username: string };

export function checkUser(user: unknown, text: PolicyText): NamedUser {
  if (!isObject(user)) badRequest("`user` must be an object");
  for (const key in user) {
    const value = user[key];
    switch (key) {
      case "username":
      case "dn":
      case "ip":
      case "hostname":
      case "full_name":
      case "email":
        demand(typeof value === "string" || value == null, key, "a string");
        break;
      case "groups":
      case "backend_roles":
      case "roles":
        demand(isStrings(value) || value == null, key, "a list of strings");
        break;
      case "realm":
        demand(value == null || (isObject(value) && typeof (value.name ?? "") === "string"), key, "`{name}`");
        break;
      case "metadata":
      case "attributes":
        demand(isPlain(value) || value == null, key, "a plain object");
        break;
      default:
        badRequest(`unknown key \`${key}\` in \`user\``);
    }
  }
  const username = user.username ?? (text.dnAsUsername ? user.dn : undefined);
  demand(typeof username === "string" && username !== "", "username", "a string that is not empty");
  return username === user.username ? (user as User as NamedUser) : { ...user, username };
}

/** A Map, say, has no keys of its own, and would pass for a user who lacks them all. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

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
        demand(question.expression !== undefined, key, "beside `expression`");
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
    if (!text.questions.includes(key)) badRequest(`the dialect ${text.dialect} has no answer for \`${key}\``);
  }
  if (questionCount > 1) badRequest("ask only one of `action`, `run_as`, `has_privileges` and `tenant`");
  if (needsAction && question.action === undefined) badRequest(`\`${needsAction}\` needs an \`action\``);
  return question;
}

export function demand(holds: boolean, key: string, expected: string): asserts holds {
  if (!holds) badRequest(`\`${key}\` must be ${expected}`);
}

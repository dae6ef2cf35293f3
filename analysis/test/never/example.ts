// Turns a forbidden question into a request by a real user, and has the whole policy decide it.

import type { Decision, DecisionRequest, Policy, Question, User } from "../../../bindings/index.js";
import { contains, type Model, type Role, type Rule } from "../../../compiler/internal.js";
import { personalPatternsOf, withValuesFor } from "../../diff/model/user-values.js";
import { findUser } from "../../mapping-rules/find-user.js";

export interface Example {
  readonly request: DecisionRequest;
  /** Absent if no user was found who is allowed the request. */
  readonly decision?: Decision;
}

/** Parts of a longer name are not tried as the value of a variable. */
const MAX_NAME_LENGTH = 40;

export function exampleOf(model: Model, policy: Policy, roles: readonly Role[], question: Question): Example {
  const users = usersWith(model, roles).map((user) => withValuesFor(roles, user));
  const hasVariables = roles.flatMap(personalPatternsOf).some(({ syntax }) => contains(syntax, "variable"));
  const values = hasVariables ? partsOf(question.indices?.[0] ?? "") : [];
  for (const user of users.flatMap((each) => [each, ...values.map((value) => withEveryValue(each, value))])) {
    const request = { user, ...question };
    const decision = policy.decide(request);
    const showsField = Object.values(decision.access ?? {}).some(({ fields }) => fields?.length);
    const hasRoles = roles.every(({ name }) => decision.roles?.includes(name));
    if (decision.allowed && hasRoles && (showsField || !question.fields)) return { request, decision };
  }
  return { request: { user: users[0] ?? { username: "someone", roles: roles.map(({ name }) => name) }, ...question } };
}

/** One who is given the roles directly, and one whom the mappings give them. */
function usersWith(model: Model, roles: readonly Role[]): User[] {
  const names = roles.map(({ name }) => name);
  const direct = model.switches.directRoles.slice(0, 1).map((key) => ({ username: "someone", [key]: names }));
  const enabled = model.mappings.filter((mapping) => mapping.enabled);
  const rules = roles.map(({ name, place }): Rule => {
    return {
      kind: "any",
      rules: enabled.filter((mapping) => mapping.roles.includes(name)).map(({ rule }) => rule),
      place,
    };
  });
  const mapped = findUser({ kind: "all", rules, place: roles[0].place }, model);
  return typeof mapped === "string" ? direct : [...direct, mapped.user];
}

/** Every run of characters in the name, the longest first. */
function partsOf(name: string): string[] {
  const parts: string[] = [];
  for (let length = Math.min(name.length, MAX_NAME_LENGTH); length > 0; length--) {
    for (let start = 0; start + length <= name.length; start++) parts.push(name.slice(start, start + length));
  }
  return parts;
}

function withEveryValue(user: User, value: string): User {
  const attributes = Object.keys(user.attributes ?? {}).map((name) => [name, value]);
  return attributes.length > 0 ? { ...user, attributes: Object.fromEntries(attributes) } : { ...user, username: value };
}

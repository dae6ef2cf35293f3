// Makes up a first question for a policy that has just been opened, so that the page has something to show.

import { findUser, plainName, privilegesAt, SEARCH, withAffixes } from "../../../analysis/internal.js";
import type { User } from "../../../bindings/index.js";
import type { Model, Role } from "../../../compiler/internal.js";
import type { FormValues, PolicySource } from "../workspace.js";
import { explainerOf } from "./compile.js";
import { formOf } from "./request.js";

const MAX_TRIED = 20;

/** Looks for a search that is allowed. One without a document query comes first, since a query may need more values. */
export function suggestForm(source: PolicySource): FormValues {
  const { model, policy } = explainerOf(source);
  const requests = usersOf(model).flatMap((user) => {
    const held = policy.subject(user).roles;
    const roles = model.roles.filter(({ name }) => held.includes(name));
    return indexNamesOf(roles).map((name) => ({ user, action: SEARCH, indices: [name] }));
  });
  const allowed = requests.filter((request) => policy.decide(request).allowed);
  const unfiltered = allowed.find((request) => !policy.decide(request).access?.[request.indices[0]]?.queries);
  const request = unfiltered ?? allowed[0] ?? { user: { username: "ann" }, action: SEARCH, indices: ["logs-1"] };

  const read = privilegesAt(model, "index").find(({ name }) => /^(?:sgs_)?read$/i.test(name));
  return { ...formOf(request), privilege: read?.name ?? SEARCH, rest: `GET /${request.indices[0]}/_search` };
}

function usersOf(model: Model): User[] {
  const mapped = model.mappings.slice(0, MAX_TRIED).flatMap(({ rule }) => {
    const found = findUser(rule, model);
    return typeof found === "string" ? [] : [found.user];
  });
  const ownRoles = model.roles.filter(({ builtIn }) => !builtIn).slice(0, MAX_TRIED);
  return [...mapped, ...ownRoles.map(({ name }) => ({ username: "ann", roles: [name] }))];
}

function indexNamesOf(roles: readonly Role[]): string[] {
  const patterns = withAffixes(
    roles.flatMap(({ indices }) => indices.flatMap(({ names }) => names)).slice(0, MAX_TRIED),
  );
  // `logs-1` looks more like an index than `logs-`, the shortest match of `logs-*`.
  return patterns.flatMap(({ text, syntax }) => {
    if (text === "*") return "logs-1";
    return /^[\w.-]+\*$/.test(text) ? text.replace("*", "1") : (plainName(syntax) ?? []);
  });
}

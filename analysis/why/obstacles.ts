// The refusals that a grant cannot or should not fix, each with what to do instead.

import { type Model, matches } from "../../compiler/internal.js";
import type { Note } from "../explain/types.js";
import type { RefusalMessage } from "./messages.js";
import { isClusterAction, type RefusedRequest } from "./refused-request.js";

/** A pattern would read these as wildcards, a regular expression or a variable. */
const PATTERN_SYNTAX = /[?\\]|^\/|\$\{/;

export const PROTECTED_INDEX: Note = {
  code: "protected-index",
  message: "the message names no action, which means that the server protects this index from every role",
  help: "use the index's own API, or an admin certificate",
};

export const IMPERSONATION: Note = {
  code: "impersonation",
  message: "roles do not decide impersonation; a node setting does, which rolecast does not evaluate",
  help: "list both users under `authcz.rest_impersonation_user` in the node's settings, and restart the node",
};

export const NO_GRANT_HELPS: Note = {
  code: "no-grant-helps",
  message: "adding a grant would not allow this request, so no fix is proposed",
  help: "look at the exclusions, protected indices and variables in the explanation",
};

/** Listing indices takes these on every index, and they show no documents. */
export function isAboutMetadata(action: string): boolean {
  return /^indices:(?:monitor\/|admin\/(?:.+\/)?get$|admin\/resolve\/)/.test(action);
}

export function obstacleTo(
  request: RefusedRequest,
  message: RefusalMessage,
  heldRoles: readonly string[],
  model: Model,
): Note | undefined {
  const { actions, indices, runAs, user } = request;
  if (message.server === "elasticsearch" && message.roles === undefined && heldRoles.length === 0) {
    const text = `the message does not say which roles \`${user.username}\` has, so the answer assumes none`;
    return { code: "needs-roles", message: text, help: "give the user's roles or groups in the `user` option" };
  }
  const isWildcardUser = /\*/.test(runAs ?? "") || (heldRoles.length === 0 && /\*|\?|^\//.test(user.username ?? ""));
  if (
    isWildcardUser ||
    [...indices, runAs ?? ""].some((name) => PATTERN_SYNTAX.test(name)) ||
    actions.some((action) => /[*?]/.test(action))
  ) {
    return { code: "odd-name", message: "a name in the message would be read as a pattern, so no fix is proposed" };
  }
  const indexActions = runAs === undefined ? actions.filter((action) => !isClusterAction(model, action)) : [];
  if (indices.includes("*") && !indexActions.every(isAboutMetadata)) {
    const help =
      "name the indices in the request, or turn on `do_not_fail_on_forbidden` so that it leaves out the others";
    return {
      code: "all-indices",
      message: "the request is for every index, and only a grant on `*` would allow it",
      help,
    };
  }
  if (
    indices.some((name) => matches(model.switches.protectedNames, name)) &&
    indexActions.some((action) => matches(model.switches.protectedActions, action))
  ) {
    return { ...PROTECTED_INDEX, message: "the server protects this index from every role" };
  }
  return undefined;
}

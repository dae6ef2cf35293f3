// The refusals that a grant cannot or should not fix, each with what to do instead.

import { type Model, matches } from "../../compiler/internal.js";
import type { Note } from "../explain/types.js";
import type { RefusalMessage } from "./messages.js";
import { ALL_INDICES, NEEDS_ROLES, PATTERN_IN_NAME, PROTECTED_INDEX } from "./notes.js";
import { isClusterAction, type RefusedRequest, sampleName } from "./refused-request.js";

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
  if (message.server === "elasticsearch" && message.roles === undefined && heldRoles.length === 0) return NEEDS_ROLES;
  if (hasPatternSyntax(request)) return PATTERN_IN_NAME;

  const { actions, indices, runAs } = request;
  const indexActions = runAs === undefined ? actions.filter((action) => !isClusterAction(model, action)) : [];
  if (indexActions.every(isAboutMetadata)) return undefined;
  if (indices.includes("*")) return ALL_INDICES;

  const { protectedNames, protectedActions, hidesProtected } = model.switches;
  const isUseless = hidesProtected || indexActions.some((action) => matches(protectedActions, action));
  return isUseless && indices.some((name) => matches(protectedNames, name)) ? PROTECTED_INDEX : undefined;
}

/** A role would read these as wildcards, a regular expression or a variable. Only an index may have a `*`. */
function hasPatternSyntax({ actions, indices, runAs = "" }: RefusedRequest): boolean {
  return [...indices.map(sampleName), ...actions, runAs].some(isPattern);
}

export function isPattern(name: string): boolean {
  return /[*?\\]|^\/|\$\{/.test(name);
}

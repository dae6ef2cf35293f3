// Grants a request or an item only if all that the cluster might check is allowed, and finds what it may run on.

import type { Context } from "../context.js";
import { SEARCH } from "../operations/checks.js";
import type { Check, Grant, Scope, Step, Target } from "../operations/operation.js";
import { confirmLater } from "./changing-names.js";
import { namesToSend } from "./names-to-send.js";
import { demandUnrestricted, restrictDocument, restrictListing, restrictSearchOf } from "./restrictions.js";
import { canSkipUnavailable, wildcardsFor } from "./wildcards.js";

const NOTHING: Grant = { names: [] };

/** Throws a refusal. `isInPath` says that the scope's names will be in the URL, where there is little room. */
export function judge({ checks, scope }: Step, context: Context, isInPath = false): Grant {
  const grant = demandAll(checks, context);
  return scope ? judgeScope(scope, context, isInPath) : grant;
}

function judgeScope(scope: Scope, context: Context, isInPath: boolean): Grant {
  const { indices = [], access = {} } = context.demand(scope.question);
  const names = namesToSend(scope, indices, context);
  if (scope.further) demandAll(scope.further(names, Object.keys(access)), context);

  const wildcards = isInPath ? wildcardsFor(names, scope, context) : undefined;
  const { action, expand_wildcards: reach } = scope.question;
  const target: Target = { action, names, access, wildcards, reach, isMetadataOnly: scope.isMetadataOnly };
  const ignoresUnavailable = names.length > 0 && canSkipUnavailable(scope, context);
  return { names, wildcards, ignoresUnavailable, ...restrictScope(scope, target, context) };
}

function restrictScope({ search, listsFields }: Scope, target: Target, context: Context): Partial<Grant> {
  if (search) return restrictSearchOf(asSearch(target, context), search, context);
  if (listsFields) return restrictListing(target, context);
  forwardAsItIs(target, context);
  return {};
}

/** A request such as a delete by query runs a search, and the roles' restrictions on that action are what count. */
function asSearch(target: Target, context: Context): Target {
  if (target.action === SEARCH || target.names.length === 0) return target;
  const { access = {} } = context.demand({ action: SEARCH, indices: target.names });
  return { ...target, action: SEARCH, access };
}

/** Returns the restrictions of the check that returns a document, if there is one. */
function demandAll(checks: readonly Check[], context: Context): Grant {
  let grant = NOTHING;
  for (const { question, isMetadataOnly, isForNewIndex, returnsDocument } of checks) {
    const { action, indices: names } = question;
    if (names?.length === 0) continue;
    if (isForNewIndex && names?.every((name) => context.catalog?.entries.has(name))) continue;
    const { access = {} } = context.demand(question);
    const target = { action, names: names ?? [], access, isMetadataOnly };
    if (returnsDocument) grant = { names: target.names, ...restrictDocument(target, context) };
    else forwardAsItIs(target, context);
  }
  return grant;
}

function forwardAsItIs(target: Target, context: Context): void {
  if (!target.isMetadataOnly) demandUnrestricted(target);
  confirmLater(target, context);
}

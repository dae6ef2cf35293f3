// Grants a request or an item only if all that the cluster might check is allowed, and finds what it may run on.

import type { Context } from "../context.js";
import type { Check, Grant, Step } from "../operations/operation.js";
import { namesToSend } from "./names-to-send.js";
import { demandUnrestricted, documentFilter } from "./restrictions.js";

/** Throws a refusal. */
export function judge({ checks, scope }: Step, context: Context): Grant {
  demandAll(checks, context);
  if (!scope) return { names: [] };

  const decision = context.demand(scope.question);
  const names = namesToSend(scope, decision.indices ?? [], context);
  demandAll(scope.further?.(names, Object.keys(decision.access ?? {})) ?? [], context);
  if (scope.search) return { names, filter: documentFilter(context, names, decision, scope.search.defeatsFilter) };
  if (!scope.isMetadataOnly) demandUnrestricted(decision);
  return { names };
}

function demandAll(checks: readonly Check[], context: Context): void {
  for (const { question, isMetadataOnly, isForNewIndex } of checks) {
    if (question.indices?.length === 0) continue;
    if (isForNewIndex && question.indices?.every((name) => context.catalog?.entries.has(name))) continue;
    const decision = context.demand(question);
    if (!isMetadataOnly) demandUnrestricted(decision);
  }
}

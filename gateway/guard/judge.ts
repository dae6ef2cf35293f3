// Grants a request or an item only if all that the cluster might check is allowed, and finds what it may run on.

import type { Inquiry } from "../context.js";
import type { Check, Grant, Step } from "../operations/operation.js";
import { namesToSend } from "./names-to-send.js";
import { demandUnrestricted, documentFilter } from "./restrictions.js";

/** Throws a refusal. */
export function judge({ checks, scope }: Step, inquiry: Inquiry): Grant {
  demandAll(checks, inquiry);
  if (!scope) return { names: [] };

  const decision = inquiry.demand(scope.question);
  const names = namesToSend(scope, decision.indices ?? [], inquiry);
  demandAll(scope.further?.(names, Object.keys(decision.access ?? {})) ?? [], inquiry);
  if (scope.search) return { names, filter: documentFilter(inquiry, names, decision, scope.search.defeatsFilter) };
  if (!scope.isBlind) demandUnrestricted(decision);
  return { names };
}

function demandAll(checks: readonly Check[], inquiry: Inquiry): void {
  for (const { question, isBlind, isForNewIndex } of checks) {
    if (question.indices?.length === 0) continue;
    if (isForNewIndex && question.indices?.every((name) => inquiry.catalog?.entries.has(name))) continue;
    const decision = inquiry.demand(question);
    if (!isBlind) demandUnrestricted(decision);
  }
}

// Grants a request or an item only if all that the cluster might check is allowed, and finds what it may run on.

import type { Inquiry } from "../inquiry.js";
import type { Check, Grant, Operation, Step } from "../operations/operation.js";
import { denial } from "../refusal.js";
import { ROUTES } from "../routes.js";
import { namesToSend } from "./names-to-send.js";
import { demandUnrestricted, documentFilter } from "./restrictions.js";

const INDEX_ACTIONS = [...new Set(ROUTES.map(({ action }) => action))].filter((action) =>
  action.startsWith("indices:"),
);

/** Throws a refusal. */
export function judge({ checks, scope }: Step, inquiry: Inquiry): Omit<Grant, "ids"> {
  demandAll(checks, inquiry);
  if (!scope) return { names: [] };

  const decision = inquiry.demand(scope.question);
  const names = namesToSend(scope, decision.indices ?? [], inquiry);
  demandAll(scope.further?.(names, Object.keys(decision.access ?? {})) ?? [], inquiry);
  if (scope.search) return { names, filter: documentFilter(inquiry, names, decision, scope.search.defeatsFilter) };
  if (!scope.isBlind) demandUnrestricted(decision);
  return { names };
}

/** Elasticsearch grants an alias by its own name, so a new one could lend its rights to any index. */
export function judgeNewAliases({ newAliases = [] }: Operation, { subject }: Inquiry): void {
  for (const { aliases, indices } of newAliases) {
    for (const action of INDEX_ACTIONS) {
      const isLent = aliases.some((alias) => subject.can(action, alias));
      if (isLent && !indices.every((index) => subject.can(action, index))) {
        throw denial("Adding an alias is not allowed when the alias has more permissions than any of the indices");
      }
    }
  }
}

function demandAll(checks: readonly Check[], inquiry: Inquiry): void {
  for (const { question, isBlind, isForNewIndex } of checks) {
    if (question.indices?.length === 0) continue;
    if (isForNewIndex && question.indices?.every((name) => inquiry.catalog?.entries.has(name))) continue;
    const decision = inquiry.demand(question);
    if (!isBlind) demandUnrestricted(decision);
  }
}

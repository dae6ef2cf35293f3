// Grants a request or an item only if all that the cluster might check is allowed, and finds what it may run on.

import { concreteIndices } from "../../bindings/catalog.js";
import { expand } from "../../bindings/expression.js";
import type { Decision } from "../../bindings/index.js";
import type { Inquiry } from "../inquiry.js";
import type { Check, Grant, Operation, Scope, Step } from "../operations/operation.js";
import { denial, unsupported } from "../refusal.js";
import { hasWildcard } from "../request/names.js";
import { ROUTES } from "../routes.js";
import { demandUnrestricted, documentFilter } from "./restrictions.js";

const INDEX_ACTIONS = [...new Set(ROUTES.map(({ action }) => action))].filter((action) =>
  action.startsWith("indices:"),
);

/** Throws a refusal. */
export function judge({ checks, scope }: Step, inquiry: Inquiry): Omit<Grant, "ids"> {
  demandAll(checks, inquiry);
  if (!scope) return { names: [] };

  const decision = inquiry.demand(scope.question);
  const names = namesToSend(scope, decision, inquiry);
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

function namesToSend(scope: Scope, { indices = [] }: Decision, inquiry: Inquiry): readonly string[] {
  const { expression } = scope.question;
  const names = inquiry.isByMembers ? withHoldersKept(scope, indices, inquiry) : indices;
  if (scope.kind === undefined || !hasWildcard(expression)) return names;
  return names.filter((name) => inquiry.catalog?.entries.get(name)?.kind === scope.kind);
}

/**
 * Judged by members, a wildcard gives concrete indices. Sending those would drop the filter and the routing of an alias
 * that it matched, so the aliases and data streams are sent where they come to the very same indices.
 */
function withHoldersKept(
  { question, isWhole }: Scope,
  granted: readonly string[],
  { catalog }: Inquiry,
): readonly string[] {
  const { expression, expand_wildcards: reach = ["open"] } = question;
  if (!hasWildcard(expression)) return granted;
  const concreteOf = (names: readonly string[]): string => {
    const concrete = names.flatMap((name) => {
      const entry = catalog?.entries.get(name);
      return entry ? concreteIndices(entry).map((index) => index.name) : name;
    });
    return [...new Set(concrete)].sort().join();
  };
  const { names } = expand(expression, catalog, false, reach);
  if (concreteOf(names) === concreteOf(granted)) return names;
  return isWhole ? unsupported("this request unless all indices are granted") : granted;
}

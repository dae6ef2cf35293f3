// The deliberate differences that generated cases run into. Each is a row of docs/compatibility.md, and each excuses
// only the part of a decision that it explains.

import type { Decision, DecisionRequest } from "rolecast";
import { problemWithDecision } from "../../../conformance/replay.js";
import { ATTRIBUTE_COUNT } from "./mappings.js";

/** Search Guard's programs name the indices on which a shard would miss the rules of some matching pattern. */
type EngineDecision = Decision & { rules_lost?: string[] };

export function excuse(request: DecisionRequest, expected: EngineDecision, actual: Decision): string | undefined {
  const agreeOn = (part: (decision: Decision) => Decision): boolean =>
    problemWithDecision(part(expected), part(actual)) === undefined;

  if (agreeOn(withSortedLists)) return "a list of roles in a query is in another order";
  if (agreeOn((decision) => withSortedLists(withoutAccessTo(expected.rules_lost ?? [], decision)))) {
    return "the restrictions of every matching pattern apply";
  }
  const lacksAttribute = Object.keys(request.user.attributes ?? {}).length < ATTRIBUTE_COUNT;
  if (lacksAttribute && actual.error?.code === "missing-variable") return "a query needs a missing variable";

  const isStricter = actual.allowed === false && expected.denied?.every((name) => actual.denied?.includes(name));
  if ((request.types?.length ?? 0) > 1 && isStricter && agreeOn(({ roles }) => ({ roles }))) {
    return "document types are paired with their actions";
  }
  return undefined;
}

function withSortedLists(decision: Decision): Decision {
  const isRoleList = (key: string, value: unknown): value is string[] =>
    ["group", "role"].includes(key) && Array.isArray(value);
  return JSON.parse(JSON.stringify(decision), (key, value) => (isRoleList(key, value) ? value.sort() : value));
}

function withoutAccessTo(indices: readonly string[], decision: Decision): Decision {
  const kept = Object.entries(decision.access ?? {}).filter(([name]) => !indices.includes(name));
  return { ...decision, access: decision.access && Object.fromEntries(kept) };
}

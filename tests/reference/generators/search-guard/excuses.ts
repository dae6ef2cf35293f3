// The deliberate differences that generated cases run into. Each is a row of docs/compatibility.md, and each excuses
// only the part of a decision that it explains.

import type { Decision, DecisionRequest } from "rolecast";
import { problemWithDecision } from "../../../conformance/replay.js";
import { ATTRIBUTE_COUNT } from "./mappings.js";

export function excuse(request: DecisionRequest, expected: Decision, actual: Decision): string | undefined {
  const agreeOn = (part: (decision: Decision) => Decision): boolean =>
    problemWithDecision(part(expected), part(actual)) === undefined;
  if (agreeOn(withSortedLists)) return "a list of roles in a query is in another order";
  if (actual.error?.code === "ambiguous-restriction" && expected.allowed) {
    return "the server may take either of two restrictions";
  }

  const refusesMore =
    actual.allowed === false &&
    expected.denied?.every((name) => actual.denied?.includes(name)) &&
    agreeOn(({ roles }) => ({ roles }));
  const lacksAttribute = Object.keys(request.user.attributes ?? {}).length < ATTRIBUTE_COUNT;
  if (lacksAttribute && (actual.error?.code === "missing-variable" || (refusesMore && !expected.allowed))) {
    return "a query needs a missing variable";
  }
  return refusesMore && (request.types?.length ?? 0) > 1 ? "document types are paired with their actions" : undefined;
}

function withSortedLists(decision: Decision): Decision {
  const isRoleList = (key: string, value: unknown): value is string[] =>
    ["group", "role"].includes(key) && Array.isArray(value);
  return JSON.parse(JSON.stringify(decision), (key, value) => (isRoleList(key, value) ? value.sort() : value));
}

// The deliberate differences that generated cases run into. Each is a row of docs/compatibility.md, and each excuses
// only the part of a decision that it explains.

import { type Decision, type DecisionRequest, loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { load, type PolicySource, problemWithDecision } from "../../../conformance/replay.js";
import type { GeneratedSuite } from "../random.js";
import { ATTRIBUTE_COUNT } from "./mappings.js";
import { DATA_STREAM } from "./words.js";

export function excuseFor(source: PolicySource): GeneratedSuite["excuse"] {
  return (request, expected, actual) => {
    const agreeOn = (part: (decision: Decision) => Decision): boolean =>
      problemWithDecision(part(expected), part(actual)) === undefined;
    if (agreeOn(withSortedLists)) return "a list of roles in a query is in another order";
    const emptied = emptiedIndices(source, request, actual);
    if (emptied.length > 0 && agreeOn((decision) => withSortedLists(withoutQueries(decision, emptied)))) {
      return "the program lacks the step in which a server empties a protected index";
    }
    if (actual.error) return expected.allowed ? excuseOfError(request, actual) : undefined;

    const refusesMore = actual.allowed === false && expected.denied?.every((name) => actual.denied?.includes(name));
    if (!refusesMore || !agreeOn(({ roles }) => ({ roles }))) return undefined;
    const namesStream = request.indices?.includes(DATA_STREAM.name);
    if (namesStream && expected.allowed && expected.denied?.length && agreeOn(({ denied }) => ({ denied }))) {
      return "an alias of a protected index is refused beside a data stream too";
    }
    if ((request.types?.length ?? 0) > 1) return "document types are paired with their actions";

    // A request that is refused anyway shows such an error only as one more name in `denied`.
    const policy = load({ compile, loadPolicy }, source);
    const reasons = (actual.denied ?? [])
      .filter((name) => !expected.denied?.includes(name))
      .map((name) => excuseOfError(request, policy.decide({ ...request, indices: [name] })));
    return reasons.includes(undefined) ? undefined : reasons[0];
  };
}

/** The indices that show no documents and cannot be written, as is true of every protected index. */
function emptiedIndices(source: PolicySource, { user }: DecisionRequest, { access = {} }: Decision): string[] {
  const empty = Object.keys(access).filter((index) => access[index].queries?.[0]?.match_none);
  if (empty.length === 0) return [];
  const subject = load({ compile, loadPolicy }, source).subject(user);
  return empty.filter((index) => !subject.can("indices:data/write/index", index));
}

function withoutQueries(decision: Decision, indices: readonly string[]): Decision {
  const entries = Object.entries(decision.access ?? {}).map(([index, access]) => [
    index,
    indices.includes(index) ? { ...access, queries: undefined } : access,
  ]);
  return { ...decision, access: decision.access && Object.fromEntries(entries) };
}

function excuseOfError({ user }: DecisionRequest, { error }: Decision): string | undefined {
  if (error?.code === "ambiguous-restriction") return "the server may take either of two restrictions";
  const lacksAttribute = Object.keys(user.attributes ?? {}).length < ATTRIBUTE_COUNT;
  return lacksAttribute && error?.code === "missing-variable" ? "a query needs a missing variable" : undefined;
}

function withSortedLists(decision: Decision): Decision {
  const isRoleList = (key: string, value: unknown): value is string[] =>
    ["group", "role"].includes(key) && Array.isArray(value);
  return JSON.parse(JSON.stringify(decision), (key, value) => (isRoleList(key, value) ? value.sort() : value));
}

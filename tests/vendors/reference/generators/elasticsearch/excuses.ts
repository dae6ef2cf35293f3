// The deliberate differences that generated requests can meet. In each, rolecast shows less of an index than the server.

import { isDeepStrictEqual } from "node:util";
import type { Access, Decision, DecisionRequest } from "rolecast";
import { problemWithDecision } from "../../../conformance/replay.js";

export function excuse(request: DecisionRequest, expected: Decision, actual: Decision): string | undefined {
  const { action, indices = [] } = request;
  const onFailures = indices.filter((name) => name.endsWith("::failures")).map((name) => name.split("::")[0]);
  if (onlyNarrows(onFailures, expected, actual)) return "`::failures` on an index that is also asked for its data";

  const updatesSeveralMappings = action?.startsWith("indices:admin/mapping/") && indices.length > 1;
  const backing = updatesSeveralMappings ? indices.filter((name) => name.startsWith(".ds-")) : [];
  return onlyNarrows(backing, expected, actual) ? "a backing index by name and by an alias" : undefined;
}

/** Whether the decisions agree but for these indices, of which `actual` shows no more. */
function onlyNarrows(names: readonly string[], expected: Decision, actual: Decision): boolean {
  const withoutThose = (decision: Decision): Decision => ({
    ...decision,
    access: Object.fromEntries(Object.entries(decision.access ?? {}).filter(([name]) => !names.includes(name))),
  });
  return (
    names.length > 0 &&
    problemWithDecision(withoutThose(expected), withoutThose(actual)) === undefined &&
    names.every((name) => showsNoMore(actual.access?.[name], expected.access?.[name]))
  );
}

function showsNoMore(ours: Access | undefined, theirs: Access | undefined): boolean {
  if (!ours || !theirs) return !ours;
  return (["queries", "limited_by_queries", "fields"] as const).every((key) => isWithin(ours[key], theirs[key]));
}

/** No list stands for everything. */
function isWithin(ours: readonly unknown[] | undefined, theirs: readonly unknown[] | undefined): boolean {
  if (!ours || !theirs) return !theirs;
  return ours.every((item) => theirs.some((other) => isDeepStrictEqual(item, other)));
}

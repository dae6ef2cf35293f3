// Groups the checks that a report lists by user, action and indices.

import { listIn, matches } from "../../compiler/internal.js";
import { foldNames, seriesKey } from "../audit-log/dated-names.js";
import { shownIndices } from "../audit-log/events.js";
import type { LoggedCheck } from "../audit-log/types.js";
import type { Outcome } from "./judge.js";
import type { Traffic } from "./traffic.js";
import type { RequestGroup } from "./types.js";

export interface JudgedCheck {
  readonly check: LoggedCheck;
  readonly outcome: Outcome;
  readonly allowedBy: readonly string[];
}

/** The group with the most requests comes first. */
export async function groupChecks(traffic: Traffic, judged: readonly JudgedCheck[]): Promise<RequestGroup[]> {
  const byKey = new Map<string, JudgedCheck[]>();
  for (const each of judged) {
    const { user, action, runAs } = each.check;
    listIn(byKey, JSON.stringify([user, action, seriesKey(indicesOf(traffic, each.check)), runAs])).push(each);
  }
  const groups: RequestGroup[] = [];
  for (const key of [...byKey.keys()].sort()) groups.push(await describe(traffic, listIn(byKey, key)));
  return groups.sort(byRequests);
}

export function byRequests(a: RequestGroup, b: RequestGroup): number {
  return b.requests - a.requests;
}

async function describe(traffic: Traffic, members: readonly JudgedCheck[]): Promise<RequestGroup> {
  const checks = members.map(({ check }) => check);
  const { user, action, runAs } = checks[0];
  const missing = sortedSet(members.flatMap(({ outcome }) => outcome.missingActions ?? []));
  const details = {
    refused_indices: foldNames(members.flatMap(({ outcome }) => outcome.refusedIndices ?? [])),
    missing_actions: missing.every((each) => each === action) ? [] : missing,
    logged_roles: sortedSet(checks.flatMap(({ roles = [] }) => roles)),
    allowed_by: sortedSet(members.flatMap(({ allowedBy }) => allowedBy)),
  };
  return {
    user,
    action,
    indices: foldNames(checks.flatMap((check) => indicesOf(traffic, check))),
    ...(runAs !== undefined && { run_as: runAs }),
    ...Object.fromEntries(Object.entries(details).filter(([, list]) => list.length > 0)),
    ...(await traffic.log.usageOf(checks)),
  };
}

function indicesOf({ policy }: Traffic, check: LoggedCheck): readonly string[] {
  return matches(policy.model.switches.clusterActions, check.action) ? [] : shownIndices(check);
}

function sortedSet(texts: readonly string[]): string[] {
  return [...new Set(texts)].sort();
}

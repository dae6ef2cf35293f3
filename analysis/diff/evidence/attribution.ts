// Finds the changed entry that caused a difference between two decisions.

import type { Question } from "../../../bindings/index.js";
import { matches, type Place } from "../../../compiler/internal.js";
import type { AffixedPattern } from "../../model/overlap.js";
import type { Comparison } from "../model/comparison.js";
import { type Entry, privilegesFor } from "../model/entries.js";
import type { Both, Side } from "../model/sides.js";
import type { Sample } from "../samples/sample.js";
import type { Difference } from "./differences.js";
import type { Observation } from "./sandbox.js";

export interface AttributedDifference {
  readonly observation: Observation;
  readonly difference: Difference;
  /** Absent when no entry of the role is responsible. */
  readonly cause?: Cause;
}

export interface Cause {
  readonly side: Side;
  readonly entry: Entry;
}

/** Returns a function that lists the changed entries that match a sample, those of the new policy first. */
export function entryMatcher(
  { placeholders }: Comparison,
  changed: Both<readonly Entry[]>,
): (sample: Sample) => Cause[] {
  const all = (["new", "old"] as const).flatMap((side) =>
    changed[side].map((entry) => ({ side, entry, affixed: placeholders.affixed(entry.pattern) })),
  );
  const cache = new Map<Sample, Cause[]>();
  return (sample) => {
    const causes = cache.get(sample) ?? all.filter(({ entry, affixed }) => matchesSample(entry, affixed, sample));
    cache.set(sample, causes);
    return causes;
  };
}

function matchesSample({ area, clusters }: Entry, pattern: AffixedPattern, { entry, name, asked }: Sample): boolean {
  const { remote, has_privileges } = asked[0].question;
  if (area !== entry.area) return false;
  if (name === undefined) return has_privileges?.cluster?.[0] === pattern.text;
  if (!name.startsWith(pattern.start) || !name.endsWith(pattern.end) || !matches(pattern.syntax, name)) return false;
  return remote === undefined ? !clusters : clusters?.some(({ syntax }) => matches(syntax, remote)) === true;
}

export function causeOf(
  { aspect, effect }: Difference,
  question: Question,
  matching: readonly Cause[],
): Cause | undefined {
  if (aspect !== "access") {
    const grants = matching.filter(({ entry }) => entry.grant);
    return grants.find(({ entry }) => restrictionOf(entry, aspect)) ?? grants[0];
  }
  const hasAction = ({ entry }: Cause): boolean =>
    entry.area !== "indices" || privilegesFor(entry, question).length > 0;
  const widerSide = effect === "widens" ? "new" : "old";
  const causes = matching.filter(hasAction);
  const granting = causes.filter(({ side, entry }) => side === widerSide && !entry.isExclusion);
  // A tenant grant can also take access away, because it overrides a fallback.
  const limiting = causes.filter(({ side, entry }) => side !== widerSide && (entry.isExclusion || entry.tenant));
  return limiting.find(({ entry }) => entry.isExclusion) ?? granting[0] ?? limiting[0];
}

export function placeOfCause({ entry }: Cause, aspect: Difference["aspect"]): Place {
  return (restrictionOf(entry, aspect) ?? entry.pattern).place;
}

function restrictionOf({ grant }: Entry, aspect: Difference["aspect"]): { place: Place } | undefined {
  if (aspect === "access") return undefined;
  return { documents: grant?.query, fields: grant?.fields, masks: grant?.maskedFields?.[0] }[aspect];
}

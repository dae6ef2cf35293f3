// Groups the differences that the evaluator showed into a few candidate changes, one for each cause and effect.

import { listIn, type Place } from "../../../compiler/internal.js";
import type { Comparison, RolePair } from "../model/comparison.js";
import type { Entry } from "../model/entries.js";
import type { Both } from "../model/sides.js";
import type { Asked } from "../samples/sample.js";
import type { Change } from "../types.js";
import { type AttributedDifference, type Cause, causeOf, entryMatcher, placeOfCause } from "./attribution.js";
import type { Difference } from "./differences.js";
import type { Observation } from "./sandbox.js";
import { phraseOf } from "./wording.js";

/** A change that has no witness yet. */
export interface Candidate extends Pick<Difference, "aspect" | "effect"> {
  readonly kind: Change["kind"];
  /** What the role does, such as "gains `read` on `logs-*`". */
  readonly phrase: string;
  readonly places: Partial<Both<Place>>;
  /** Questions that show it, the best first. */
  readonly asked: readonly Asked[];
  /** Whether it only follows from another change of the role. */
  readonly isDerived: boolean;
}

const MAX_ASKED = 6;

export function candidatesOf(
  comparison: Comparison,
  { pair, changed }: { readonly pair: RolePair; readonly changed: Both<readonly Entry[]> },
  observations: readonly Observation[],
): Candidate[] {
  const entriesMatching = entryMatcher(comparison, changed);
  const groups = new Map<string, AttributedDifference[]>();
  for (const observation of observations) {
    const { differences, isClusterLevel, question, sample } = observation;
    for (const difference of differences) {
      const cause = isClusterLevel ? undefined : causeOf(difference, question, entriesMatching(sample));
      const attributed = { observation, difference, cause };
      listIn(groups, groupKey(attributed)).push(attributed);
    }
  }
  if (groups.size === 0) return [];

  const stillAllowed = new Map<Entry, Observation[]>();
  for (const observation of observations.filter(({ decisions }) => decisions.old.allowed && decisions.new.allowed)) {
    for (const { entry } of entriesMatching(observation.sample)) listIn(stillAllowed, entry).push(observation);
  }

  const candidates = [...groups.values()].map((group): Candidate => {
    const [{ observation, difference, cause }] = group;
    const { aspect, effect } = difference;
    const kept = (cause && stillAllowed.get(cause.entry)) ?? [];
    const related = [...new Set(kept.map(({ sample }) => sample))].flatMap(entriesMatching);
    return {
      aspect,
      effect,
      kind: kindOf(aspect, observation.sample.entry),
      phrase: phraseOf(group, kept, cause && counterpartOf(cause, related)),
      places: cause ? { [cause.side]: placeOfCause(cause, aspect) } : placesOf(pair),
      asked: group.slice(0, MAX_ASKED).map(withRelevantFields),
      isDerived: cause === undefined,
    };
  });
  const explained = new Set(candidates.filter(({ isDerived }) => !isDerived).map(({ effect }) => effect));
  return candidates.filter(({ isDerived, effect }) => !isDerived || !explained.has(effect));
}

/** Where each policy defines the role. */
export function placesOf({ roles }: RolePair): Partial<Both<Place>> {
  return Object.fromEntries(
    Object.entries(roles).flatMap(([side, { place }]) => (place.file === "" ? [] : [[side, place]])),
  );
}

function groupKey({ observation, difference, cause }: AttributedDifference): string {
  const { area, pattern, isExclusion, clusters } = cause?.entry ?? observation.sample.entry;
  return JSON.stringify([difference.aspect, difference.effect, area, cause && [pattern.text, isExclusion, !clusters]]);
}

function kindOf(aspect: Difference["aspect"], { area }: Entry): Change["kind"] {
  if (aspect === "access") return area;
  return aspect === "documents" ? "documents" : "fields";
}

/** The other policy's entry that differs from the cause only in its pattern, if there is exactly one. */
function counterpartOf(cause: Cause, related: readonly Cause[]): Entry | undefined {
  const isCounterpart = ({ side, entry }: Cause): boolean =>
    side !== cause.side && entry.terms === cause.entry.terms && entry.pattern.text !== cause.entry.pattern.text;
  const counterparts = new Set(related.filter(isCounterpart).map(({ entry }) => entry));
  return counterparts.size === 1 ? [...counterparts][0] : undefined;
}

/** A witness asks only about the fields that its change is about. */
function withRelevantFields({ observation, difference }: AttributedDifference): Asked {
  const { fields: _, ...question } = observation.question;
  const fields = difference.fieldsToAsk;
  return { question: fields ? { ...question, fields } : question, catalog: observation.catalog };
}

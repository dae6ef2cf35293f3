// Gathers what the evaluator showed into a few candidates, each put down to the entries that caused it.

import type { Question } from "../../../bindings/index.js";
import { listIn, matches, type Place } from "../../../compiler/internal.js";
import type { Comparison, RolePair } from "../model/comparison.js";
import { type Entry, privilegesFor } from "../model/entries.js";
import type { Both, Side } from "../model/sides.js";
import type { Asked, Sample } from "../samples/sample.js";
import type { Change } from "../types.js";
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
  /** It follows from some other change of the role, and says nothing new beside that. */
  readonly isDerived: boolean;
}

export interface AttributedDifference {
  readonly observation: Observation;
  readonly difference: Difference;
  /** Absent where no entry of the role answers for it. */
  readonly cause?: Cause;
}

export interface Cause {
  readonly side: Side;
  readonly entry: Entry;
}

const MAX_ASKED = 6;

export function candidatesOf(
  comparison: Comparison,
  pair: RolePair,
  changed: Both<readonly Entry[]>,
  observations: readonly Observation[],
): Candidate[] {
  const covering = coveringIn(comparison, changed);
  const groups = new Map<string, AttributedDifference[]>();
  for (const observation of observations) {
    for (const difference of observation.differences) {
      const cause = observation.isClusterLevel
        ? undefined
        : causeOf(difference, observation.question, covering(observation.sample));
      const { area, pattern, isExclusion, clusters } = cause?.entry ?? observation.sample.entry;
      const key = JSON.stringify([
        difference.aspect,
        difference.effect,
        area,
        cause && [pattern.text, isExclusion, !clusters],
      ]);
      listIn(groups, key).push({ observation, difference, cause });
    }
  }
  if (groups.size === 0) return [];

  const kept = new Map<Entry, Observation[]>();
  for (const observation of observations.filter(({ decisions }) => decisions.old.allowed && decisions.new.allowed)) {
    for (const { entry } of covering(observation.sample)) listIn(kept, entry).push(observation);
  }
  const candidates = [...groups.values()].map((group): Candidate => {
    const [{ observation, difference, cause }] = group;
    const { aspect, effect } = difference;
    return {
      aspect,
      effect,
      kind: aspect === "access" ? observation.sample.entry.area : aspect === "documents" ? aspect : "fields",
      phrase: phraseOf(group, (cause && kept.get(cause.entry)) ?? []),
      places: cause ? { [cause.side]: placeOf(cause.entry, aspect) } : placesOf(pair),
      asked: group.slice(0, MAX_ASKED).map(narrowedTo),
      isDerived: cause === undefined,
    };
  });
  const explained = new Set(candidates.filter(({ isDerived }) => !isDerived).map(({ effect }) => effect));
  return candidates.filter(({ isDerived, effect }) => !isDerived || !explained.has(effect));
}

/** Gives the changed entries that match a sample, the new ones first. */
function coveringIn({ placeholders }: Comparison, changed: Both<readonly Entry[]>): (sample: Sample) => Cause[] {
  const all = (["new", "old"] as const).flatMap((side) =>
    changed[side].map((entry) => ({ side, entry, affixed: placeholders.affixed(entry.pattern) })),
  );
  const known = new Map<Sample, Cause[]>();
  return (sample) => {
    const { name, asked } = sample;
    const { remote, has_privileges } = asked[0].question;
    const covers = ({ entry: { area, pattern, clusters }, affixed }: (typeof all)[number]): boolean => {
      if (area !== sample.entry.area) return false;
      if (name === undefined) return has_privileges?.cluster?.[0] === pattern.text;
      if (!name.startsWith(affixed.start) || !name.endsWith(affixed.end) || !matches(affixed.syntax, name))
        return false;
      return remote === undefined ? !clusters : clusters?.some(({ syntax }) => matches(syntax, remote)) === true;
    };
    const causes = known.get(sample) ?? all.filter(covers);
    known.set(sample, causes);
    return causes;
  };
}

/** Where each policy defines the role. */
export function placesOf({ roles }: RolePair): Partial<Both<Place>> {
  return Object.fromEntries(
    Object.entries(roles).flatMap(([side, { place }]) => (place.file === "" ? [] : [[side, place]])),
  );
}

function causeOf({ aspect, effect }: Difference, question: Question, covering: readonly Cause[]): Cause | undefined {
  if (aspect !== "access") {
    const causes = covering.filter(({ entry }) => entry.grant);
    return causes.find(({ entry }) => restrictionOf(entry, aspect)) ?? causes[0];
  }
  const hasAction = ({ entry }: Cause): boolean =>
    entry.area !== "indices" || privilegesFor(entry, question).length > 0;
  const wider = effect === "widens" ? "new" : "old";
  const causes = covering.filter(hasAction);
  const grants = causes.filter(({ side, entry }) => side === wider && !entry.isExclusion);
  // A tenant grant can also take away, since it overrides a fallback.
  const takers = causes.filter(({ side, entry }) => side !== wider && (entry.isExclusion || entry.tenant));
  return takers.find(({ entry }) => entry.isExclusion) ?? grants[0] ?? takers[0];
}

function restrictionOf({ grant }: Entry, aspect: Difference["aspect"]): { place: Place } | undefined {
  if (aspect === "access") return undefined;
  return { documents: grant?.query, fields: grant?.fields, masks: grant?.maskedFields?.[0] }[aspect];
}

function placeOf(entry: Entry, aspect: Difference["aspect"]): Place {
  return (restrictionOf(entry, aspect) ?? entry.pattern).place;
}

/** A witness asks about no more fields than it is about. */
function narrowedTo({ observation, difference }: AttributedDifference): Asked {
  const { fields: _, ...question } = observation.question;
  return {
    question: difference.fields ? { ...question, fields: difference.fields } : question,
    catalog: observation.catalog,
  };
}

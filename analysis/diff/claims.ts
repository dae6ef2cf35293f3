// Gathers what the evaluator showed into a few claims, each put down to the entries that caused it.

import type { Question } from "../../bindings/types.js";
import { matches } from "../../compiler/automata/language.js";
import type { Place } from "../../compiler/diagnostics.js";
import { listIn } from "../../compiler/emit/numbering.js";
import type { Comparison, RolePair } from "./comparison.js";
import type { Difference } from "./differences.js";
import { type Entry, privilegesFor } from "./entries.js";
import type { Observation } from "./lab.js";
import { type Both, otherSide, type Side } from "./sides.js";
import type { Asked } from "./spot.js";
import type { Change } from "./types.js";
import { phraseOf } from "./wording.js";

/** A change that has no witness yet. */
export interface Claim extends Pick<Difference, "aspect" | "effect"> {
  readonly kind: Change["kind"];
  /** What the role does, such as "gains `read` on `logs-*`". */
  readonly phrase: string;
  readonly places: Partial<Both<Place>>;
  /** Questions that show it, the best first. */
  readonly asked: readonly Asked[];
  /** It follows from some other change of the role, and says nothing new beside that. */
  readonly isDerived: boolean;
}

export interface Sighting {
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

export function claimsOf(
  comparison: Comparison,
  pair: RolePair,
  changed: Both<readonly Entry[]>,
  observations: readonly Observation[],
): Claim[] {
  const covers = ({ area, pattern, clusters }: Entry, { spot, question }: Observation): boolean => {
    const { remote } = question;
    const isInScope = remote === undefined ? !clusters : clusters?.some(({ syntax }) => matches(syntax, remote));
    if (area !== spot.entry.area || !isInScope) return false;
    if (spot.name === undefined) return question.has_privileges?.cluster?.[0] === pattern.text;
    return matches(comparison.standIns.tree(pattern.syntax), spot.name);
  };

  const groups = new Map<string, Sighting[]>();
  for (const observation of observations) {
    for (const difference of observation.differences) {
      const covering = (side: Side): Cause[] =>
        changed[side].filter((entry) => covers(entry, observation)).map((entry) => ({ side, entry }));
      const cause = observation.isClusterLevel ? undefined : causeOf(difference, observation.question, covering);
      const { area, pattern, isExclusion, clusters } = cause?.entry ?? observation.spot.entry;
      const key = JSON.stringify([
        difference.aspect,
        difference.effect,
        area,
        cause && [pattern.text, isExclusion, !clusters],
      ]);
      listIn(groups, key).push({ observation, difference, cause });
    }
  }

  const kept = observations.filter(({ decisions }) => decisions.old.allowed && decisions.new.allowed);
  return [...groups.values()].map((sightings) => {
    const [{ observation, difference, cause }] = sightings;
    const { aspect, effect } = difference;
    const keptThere = cause ? kept.filter((each) => covers(cause.entry, each)) : [];
    return {
      aspect,
      effect,
      kind: aspect === "access" ? observation.spot.entry.area : aspect === "documents" ? aspect : "fields",
      phrase: phraseOf(sightings, keptThere),
      places: cause ? { [cause.side]: placeOf(cause.entry, aspect) } : placesOf(pair),
      asked: sightings.slice(0, MAX_ASKED).map(narrowedTo),
      isDerived: cause === undefined,
    };
  });
}

/** Where each policy defines the role. */
export function placesOf({ roles }: RolePair): Partial<Both<Place>> {
  return Object.fromEntries(
    Object.entries(roles).flatMap(([side, { place }]) => (place.file === "" ? [] : [[side, place]])),
  );
}

function causeOf(
  { aspect, effect }: Difference,
  question: Question,
  covering: (side: Side) => Cause[],
): Cause | undefined {
  if (aspect !== "access") {
    const causes = [...covering("new"), ...covering("old")].filter(({ entry }) => entry.grant);
    return causes.find(({ entry }) => restrictionOf(entry, aspect)) ?? causes[0];
  }
  const hasAction = ({ entry }: Cause): boolean =>
    entry.area !== "indices" || privilegesFor(entry, question).length > 0;
  const wider = effect === "widens" ? "new" : "old";
  const grants = covering(wider).filter((cause) => !cause.entry.isExclusion && hasAction(cause));
  // A tenant grant can also take away, since it overrides a fallback.
  const takers = covering(otherSide(wider)).filter(
    (cause) => (cause.entry.isExclusion || cause.entry.tenant) && hasAction(cause),
  );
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
function narrowedTo({ observation, difference }: Sighting): Asked {
  const { fields: _, ...question } = observation.question;
  return {
    question: difference.fields ? { ...question, fields: difference.fields } : question,
    catalog: observation.catalog,
  };
}

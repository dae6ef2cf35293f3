// Tells the dialect from the documents: each narrows it down, and exactly one must be left.

import type { Place } from "../diagnostics.js";
import type { Dialect } from "../model.js";
import type { Document } from "../sources/document.js";
import type { Report } from "../sources/report.js";
import { listOf } from "../sources/suggest.js";
import { definitionsIn } from "./elasticsearch/shapes.js";
import { usersIn } from "./elasticsearch/users.js";
import { type Clue, searchGuardEvidence } from "./search-guard/detect.js";

export const DIALECTS: readonly Dialect[] = ["elasticsearch", "search-guard-6", "search-guard-7", "opensearch"];

/** The dialects that a document could belong to. */
export interface Evidence extends Clue {
  readonly place: Place;
}

/** Documents that say nothing about access give none. */
export function gatherEvidence(documents: readonly Document[]): Evidence[] {
  const evidence = documents.flatMap((document): Evidence[] => {
    const { place } = document.root;
    const clue = searchGuardEvidence(document);
    if (clue !== undefined) return [{ ...clue, place }];
    return definitionsIn(document, false).length > 0 ? [{ dialects: ["elasticsearch"], place }] : [];
  });
  // A node that runs Search Guard has a `users_roles` too, so users count only where nothing else does.
  const users = evidence.length > 0 ? undefined : documents.find((document) => usersIn(document) !== undefined);
  return users ? [{ dialects: ["elasticsearch"], place: users.root.place }] : evidence;
}

/** `start` is where an error of the policy as a whole is shown. */
export function detectDialect(evidence: readonly Evidence[], start: Place, report: Report): Dialect | undefined {
  let left = DIALECTS;
  let decisive: Evidence | undefined;
  for (const each of evidence) {
    const narrowed = left.filter((dialect) => each.dialects.includes(dialect));
    if (narrowed.length === 0) {
      const message = `this file is for ${listOf(each.dialects)}, but \`${decisive?.place.file}\` is for ${listOf(left)}`;
      report.error(
        each.place,
        "mixed-dialects",
        message,
        "keep each cluster's files apart, or choose with `--dialect`",
      );
      return undefined;
    }
    if (narrowed.length < left.length) decisive = each;
    left = narrowed;
  }
  if (left.length === 1) return left[0];
  const likely = left.filter((dialect) => evidence.some((each) => each.likely === dialect));
  if (likely.length === 1) return likely[0];
  const message = `cannot tell the dialect: these files could be for ${listOf(left)}`;
  report.error(
    decisive?.place ?? start,
    "unknown-dialect",
    message,
    "name it with `--dialect`, or the `dialect` option",
  );
  return undefined;
}

/** Refuses a dialect whose reader would skip every file, and so give a policy that grants nothing. */
export function checkDialect(dialect: Dialect, evidence: readonly Evidence[], report: Report): void {
  const isReadable = ({ dialects }: Evidence): boolean =>
    dialects.some((each) => (each === "elasticsearch") === (dialect === "elasticsearch"));
  if (evidence.length === 0 || evidence.some(isReadable)) return;
  const message = `this file is for ${listOf(evidence[0].dialects)}, not \`${dialect}\``;
  report.error(evidence[0].place, "wrong-dialect", message, "change `--dialect`, or leave it out");
}
